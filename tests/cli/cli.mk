$(BUILD)/test-cli: $(BUILD)/obj/server/commands/progress_bar.o

# It judges SAM, BAM and CRAM, and brings libhts3.
TEST_PACKAGES += samtools

# It judges VCF.
TEST_PACKAGES += bcftools

# It reads JSON.
TEST_PACKAGES += jq
