# The page in Chromium, against the real daemon. `make check-web ARGS=--test-name-pattern=trie` runs
# a part, and CHROMIUM names a browser that is not on the PATH.

# A sanitizer changes nothing of the page, and the other suites cover the daemon under it.
CHECKS += $(if $(SANITIZE),,check-web)
TEST_PACKAGES += chromium

.PHONY: check-web
check-web: $(BUILD)/telltale $(NODE_MODULES)
	$(TEST_ENVIRONMENT) node --test $(ARGS) tests/web/*.test.js
