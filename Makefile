PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NATIVE := CMakeLists.txt $(shell find plugins -name '*.[ch]pp' -o -name CMakeLists.txt)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint bench generated sdist wheel cross clean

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

generated: $(VENV)/.installed
	$(BIN)/python ci/write_schemas.py
	$(BIN)/python ci/write_api.py

sdist: $(VENV)/.tools-wheel
	rm -f dist/*.tar.gz
	$(BIN)/python -m build --quiet --sdist

wheel: sdist
	bash ci/build-wheel $(BIN)/python

cross: $(VENV)/.tools-cross
	PATH="$(abspath $(BIN)):$$PATH" bash ci/cross $(ARGS)

clean:
	rm -rf $(VENV) build dist mwrg-out

$(BIN)/python:
	@echo "Making a virtual environment in $(VENV)."
	@$(PYTHON) -m venv $(VENV)
	@$(INSTALL) "pip>=25.1"

# Of all that the build prints, a line is shown for each file that it compiles.
$(VENV)/.installed: pyproject.toml $(NATIVE) | $(BIN)/python
	@echo "Fetching the build tools, and compiling mwrg's native parts. That takes a few minutes, once."
	@$(BIN)/python ci/build_showing_progress.py
	@touch $@

# A dependency group is installed without building mwrg again.
$(VENV)/.installed-%: $(VENV)/.installed $(VENV)/.tools-%
	@touch $@

.PRECIOUS: $(VENV)/.tools-%
$(VENV)/.tools-%: pyproject.toml | $(BIN)/python
	@echo "Installing the tools for: $*."
	@$(INSTALL) --group $*
	@touch $@
