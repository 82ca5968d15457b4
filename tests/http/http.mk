# These tests drive the real daemon. They also call the settings and the budget directly.

TEST_PACKAGES += openssl

$(BUILD)/test-http: $(call objects_in,server/settings) $(call objects_in,server/work)
