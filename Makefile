PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NATIVE := CMakeLists.txt $(shell find plugins -name '*.[ch]pp' -o -name CMakeLists.txt)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint bench schemas clean

demo: $(VENV)/.installed
	$(BIN)/mwrg run examples/delivery/pipeline.yaml

test: $(VENV)/.installed-test
	$(BIN)/python -m pytest --quiet --numprocesses auto $(ARGS)

lint: $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

schemas: $(VENV)/.installed
	$(BIN)/python ci/write_schemas.py

clean:
	rm -rf $(VENV) build dist mwrg-out

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml $(NATIVE) | $(BIN)/python
	@echo "Building mwrg in $(VENV). The first build takes a minute or two."
	$(INSTALL) --editable .
	@touch $@

# A dependency group is installed without building mwrg again.
$(VENV)/.installed-%: $(VENV)/.installed
	$(INSTALL) "pip>=25.1"
	$(INSTALL) --group $*
	@touch $@
