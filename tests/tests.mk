# One Criterion program for each folder: `make check-core ARGS='--filter dawg/*'` runs a part.

SUITES := $(notdir $(wildcard tests/core tests/api tests/http tests/cli))
CHECKS += $(addprefix check-,$(SUITES))
TEST_PACKAGES += libcriterion-dev libcurl4-openssl-dev zlib1g-dev curl

WRAPPED := malloc calloc realloc aligned_alloc strdup strndup mmap
TEST_LIBS := $(WRAPPED:%=-Wl,--wrap=%) -lcriterion -lcurl -lz $(API_LIBS)

# Criterion exits 0 on a leak unless the sanitizer aborts.
TEST_ENVIRONMENT = ASAN_OPTIONS=abort_on_error=1 TEST_PROGRAM=$(abspath $(BUILD)/telltale)

.PHONY: test-programs $(addprefix check-,$(SUITES))
test-programs: $(SUITES:%=$(BUILD)/test-%)

$(BUILD)/obj/tests/%.o: WARNINGS := -Wall -Wextra

$(BUILD)/test-api $(BUILD)/test-http $(BUILD)/test-cli: $(API_OBJECTS)
check-http check-cli: $(BUILD)/telltale

.SECONDEXPANSION:
$(SUITES:%=$(BUILD)/test-%): $(BUILD)/test-%: $$(call objects_in,tests/$$*) \
		$(call objects_in,tests/support) $(CORE_OBJECTS)
	$(LINK) $^ $(TEST_LIBS) -o $@

$(addprefix check-,$(SUITES)): check-%: $(BUILD)/test-%
	$(TEST_ENVIRONMENT) timeout 600 $< $(ARGS)
