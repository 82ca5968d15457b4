# make image        the container image, named $(IMAGE), built on $(BASE)
# make check-image  builds it, gets the paper's answer from inside it, and prints its size
# make base-image   a minimal Debian named $(BASE), for a machine that reaches no image registry
#
# They use docker if its engine answers, and otherwise buildah; ENGINE chooses one.

IMAGE ?= telltale
IMAGE_TOOL = ENGINE=$(ENGINE) IMAGE=$(IMAGE) BASE=$(BASE) docker/image

.PHONY: image check-image base-image

image:
	@$(IMAGE_TOOL) build

check-image: image
	@$(IMAGE_TOOL) check

base-image:
	@$(IMAGE_TOOL) base
