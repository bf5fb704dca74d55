PYTHON ?= python3
CORES ?= all
BIN := .venv/bin

.PHONY: run test lint bench bench-workflow

run: .venv/installed
	$(BIN)/snakemake all --cores $(CORES) --quiet rules host --config collection=sample
	@echo
	@cat work/sample/summary.txt

test: .venv/installed-test
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint --config collection=sample

# Both need the `ud` treebanks under $XLING_TREEBANKS, and rewrite docs/performance.md.
bench: .venv/installed-bench
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.page

bench-workflow: .venv/installed
	$(BIN)/python -m benchmarks.workflow
	$(BIN)/python -m benchmarks.page

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
