# Runs the commands of the manual, and compares what they print with what it shows.

CHECKS += $(if $(SANITIZE),,check-readme)
RUN_PAGES := python3 -B tests/manual/run_pages.py

.PHONY: check-readme check-cookbook

check-readme: all
	$(RUN_PAGES) README.md docs/specific-words.md

check-cookbook: all
	@.ci/need ragout-examples jq bedtools seqkit graphviz
	$(RUN_PAGES) docs/cookbook.md
