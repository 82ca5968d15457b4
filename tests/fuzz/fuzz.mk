# make fuzz [SECONDS_EACH=5] [FUZZ='text archive']
#
# Runs each NAME_fuzz.c of this folder under libFuzzer, ASan and UBSan. A target may call anything
# in core, api and server. It starts from the folder seeds/NAME and those in FUZZ_SEEDS_NAME, with
# the words of NAME.dict. What it finds is kept in build/fuzz; to replay a failure, give its file
# to build/fuzz/NAME_fuzz.

FUZZ_PACKAGES := clang libclang-rt-dev
FUZZ ?= $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
SECONDS_EACH ?= 5

FUZZ_SEEDS_text := tests/api/inputs
FUZZ_SEEDS_archive := tests/api/inputs

.PHONY: fuzz

ifneq ($(SANITIZE),fuzz)

fuzz:
	@.ci/need $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	@$(MAKE) --no-print-directory -s $(JOBS) SANITIZE=fuzz CC=clang fuzz-programs
	@$(MAKE) --no-print-directory -s -j1 SANITIZE=fuzz CC=clang fuzz

else

SANITIZE_fuzz = $(SANITIZE_address) -fsanitize=fuzzer-no-link

# A small quarantine lets freed pages be used again, which about doubles the runs a second.
fuzz: export ASAN_OPTIONS ?= quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1

# From an archive, the linker takes only what a target uses.
FUZZ_OBJECTS := $(CORE_OBJECTS) $(API_OBJECTS) $(filter-out %/main.o,$(SERVER_OBJECTS)) \
	$(filter-out %_fuzz.o,$(call objects_in,tests/fuzz)) $(BUILD)/obj/tests/api/outcome.o

$(BUILD)/everything.a: $(FUZZ_OBJECTS)
	$(RM) $@
	$(AR) qcs $@ $^

$(FUZZ:%=$(BUILD)/%_fuzz): $(BUILD)/%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/everything.a
	$(LINK) -fsanitize=fuzzer $^ $(SERVER_LIBS) -o $@

.PHONY: fuzz-programs $(FUZZ:%=fuzz-%)
fuzz-programs: $(FUZZ:%=$(BUILD)/%_fuzz)
fuzz: $(FUZZ:%=fuzz-%)

$(FUZZ:%=fuzz-%): fuzz-%: $(BUILD)/%_fuzz
	mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(SECONDS_EACH) -timeout=30 -artifact_prefix=$(BUILD)/$*- \
		$(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(BUILD)/corpus/$* \
		$(wildcard tests/fuzz/seeds/$*) $(FUZZ_SEEDS_$*) 2>$(BUILD)/$*.log || \
		{ tail -n 80 $(BUILD)/$*.log; exit 1; }
	echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"

endif
