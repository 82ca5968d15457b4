# make soak [SOAK_SECONDS=N] [SANITIZE=thread]
# Only the daemon is sanitized, since Criterion cannot run under ThreadSanitizer.

SOAK_SECONDS ?= 20

.PHONY: soak
soak: $(BUILD)/telltale
	@$(MAKE) --no-print-directory SANITIZE= build/test-soak build/test-http
	$(TEST_ENVIRONMENT) SOAK_SECONDS=$(SOAK_SECONDS) build/test-soak --verbose
	$(TEST_ENVIRONMENT) KILL_ROUNDS=200 build/test-http --filter 'live/kill_*'

$(BUILD)/test-soak: $(call objects_in,tests/soak) $(call objects_in,tests/http/harness) \
		$(call objects_in,tests/support) $(CORE_OBJECTS)
	$(LINK) $^ $(TEST_LIBS) -o $@
