$(BUILD)/test-cli: $(BUILD)/obj/server/cli/progress_bar.o
