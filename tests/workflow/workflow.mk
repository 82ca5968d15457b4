# Runs examples/workflow, and its page of the manual. `make test` leaves it out, for Snakemake's size.

# Installing Debian's smart-open would bring 600 MB of clients for clouds, which it can do without.
UNPACKED := snakemake python3-smart-open
SNAKEMAKE_PACKAGES = $(filter-out $(UNPACKED),$(shell \
	apt-cache depends --important snakemake | sed -n 's/.*Depends: python3-/python3-/p'))
MODULES := usr/lib/python3/dist-packages
WITH_SNAKEMAKE := PATH="$(CURDIR)/build/snakemake/usr/bin:$$PATH" \
	PYTHONPATH="$(CURDIR)/build/snakemake/$(MODULES):$(CURDIR)/build/python3-smart-open/$(MODULES)"

.PHONY: check-workflow
check-workflow: all
	@.ci/need python3 samtools $(SNAKEMAKE_PACKAGES)
	@for package in $(UNPACKED); do .ci/unpack $$package || exit; done
	$(WITH_SNAKEMAKE) TEST_BUILD=$(abspath $(BUILD)) \
		python3 -B -m unittest discover -s tests/workflow -p '*_test.py' $(ARGS)
	$(WITH_SNAKEMAKE) $(RUN_PAGES) docs/cluster.md
