# Installs into a temporary prefix, and uses what lands there as a user would.

TEST_PACKAGES += python3 pkgconf
CHECKS += $(if $(SANITIZE),,check-install)

.PHONY: check-install
check-install: all
	CC="$(CC)" python3 -B tests/install/install_test.py $(ARGS)
