# Holds the declarations in server/files/htslib.h to Debian's libhts-dev. That is unpacked, since
# installing it would remove libcurl4-openssl-dev, which the other tests use.

HTSLIB := build/libhts-dev/usr

.PHONY: check-htslib
check-htslib:
	.ci/unpack libhts-dev
	$(COMPILE) -isystem $(HTSLIB)/include -fsyntax-only tests/htslib/declarations.c
