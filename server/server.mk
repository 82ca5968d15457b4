# Builds the specification, the example genome and the web page into the program.

BUILD_PACKAGES += libgnutls28-dev
SERVER_LIBS += -lgnutls

# The folders are prerequisites too, so that a file which is removed leaves the program.
WEB_FOLDERS := $(shell find server/web -type d 2>/dev/null)
EMBEDDED := openapi.yaml examples/lambda.fa \
	$(sort $(shell find server/web -type f ! -name '.*' 2>/dev/null))

SERVER_OBJECTS += $(BUILD)/obj/embedded_files.o

$(BUILD)/obj/embedded_files.c: server/embed.sh $(EMBEDDED) $(WEB_FOLDERS)
	@mkdir -p $(@D)
	sh server/embed.sh $(EMBEDDED) >$@

$(BUILD)/obj/embedded_files.o: $(BUILD)/obj/embedded_files.c server/embedded.h
	$(COMPILE) -c $< -o $@
