# What runs on Node: the packages of tests/package.json, and the linters among them.

# Debian's npm conflicts with a Node from elsewhere, which brings its own.
NODE_PACKAGES := $(if $(shell command -v npm),,nodejs npm)
TEST_PACKAGES += $(NODE_PACKAGES)

NODE_MODULES := tests/node_modules/.package-lock.json
NODE_TOOLS := tests/node_modules/.bin

$(NODE_MODULES): tests/package.json tests/package-lock.json
	cd tests && npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier --loglevel=error
	@touch $@

.PHONY: lint-js lint-openapi

lint-js: $(NODE_MODULES)
	$(NODE_TOOLS)/eslint --config tests/eslint.config.js --max-warnings 0 .
	$(if $(wildcard server/web/*.js),$(NODE_TOOLS)/tsc --project tests/tsconfig.json)

lint-openapi: $(NODE_MODULES)
	REDOCLY_TELEMETRY=off REDOCLY_SUPPRESS_UPDATE_NOTICE=true \
		$(NODE_TOOLS)/redocly lint --config tests/contract/redocly.yaml openapi.yaml
