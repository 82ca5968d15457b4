# Follows the manual's links, runs its commands, and compares what they print with what it shows.

TEST_PACKAGES += python3 curl openssl pkgconf samtools
CHECKS += $(if $(SANITIZE),,check-manual)

# The cookbook needs large packages. The others act on the machine, an engine or a cluster.
PAGES_LEFT_OUT := $(patsubst %,docs/%.md,cookbook installing deploying replicas performance)
RUN_PAGES := python3 -B tests/manual/run_pages.py

.PHONY: check-manual check-cookbook

check-manual: all
	python3 -B tests/manual/check_links.py
	$(RUN_PAGES) README.md $(filter-out $(PAGES_LEFT_OUT),$(wildcard docs/*.md)) \
		server/packaging/telltale.1.in

check-cookbook: all
	@.ci/need ragout-examples jq bedtools seqkit graphviz
	$(RUN_PAGES) docs/cookbook.md
