# `make bench` runs every part; `make bench PARTS='speed views'` some. docs/performance.md has the
# method. Reports, the chart and the unpacked genomes go to build/bench.

BENCH_PACKAGES := python3 time curl bwa seqkit wrk ragout-examples bowtie-examples kleborate-examples \
	python3-nanoget-examples mmseqs2-examples smalt-examples
BENCH_PROGRAMS := $(BUILD)/bench-read $(BUILD)/bench-limit

.PHONY: bench
bench:
	@.ci/need $(BUILD_PACKAGES) $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory -s $(JOBS) all $(BENCH_PROGRAMS)
	python3 -B tests/bench/bench.py $(BUILD) $(PARTS)

$(BENCH_PROGRAMS): $(BUILD)/bench-%: $(BUILD)/obj/tests/bench/%.o $(CORE_OBJECTS)
	$(LINK) $^ $(CORE_LIBS) -o $@
