# Holds the daemon and openapi.yaml to each other.

CHECKS += $(if $(SANITIZE),,check-contract)

$(BUILD)/contract-tables: $(BUILD)/obj/tests/contract/tables.o $(API_OBJECTS) $(CORE_OBJECTS)
	$(LINK) $^ $(API_LIBS) -o $@

.PHONY: check-contract
check-contract: $(BUILD)/telltale $(BUILD)/contract-tables tests/node_modules/.package-lock.json
	TEST_PROGRAM=$(abspath $<) TEST_TABLES=$(abspath $(BUILD)/contract-tables) \
		node --test --test-reporter=spec $(ARGS) tests/contract/*.test.js
