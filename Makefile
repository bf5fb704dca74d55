PYTHON ?= python3
CORES ?= all
COLLECTION ?= ud
BIN := .venv/bin

.PHONY: run test test-quick test-windows lint bench bench-workflow train-parser install-parser install-gloss-tagger install-folds

run: .venv/installed
	@$(BIN)/snakemake all --cores $(CORES) --config collection=sample

test: .venv/installed-test
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

test-quick: .venv/installed-test
	$(BIN)/pytest --numprocesses 2 -m 'not slow'

# Needs `wine` and `micromamba`. The Windows build of Python is kept under work/windows.
test-windows: .venv/installed
	PYTHON=$(BIN)/python tests/windows.sh

lint: .venv/installed-lint node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow/rules
	$(BIN)/python .ci/lint_workflow.py
	npm run --silent lint

# Both need the `ud` treebanks under $XLING_TREEBANKS, and rewrite docs/performance.md.
bench: .venv/installed-bench
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.built_in
	$(BIN)/python -m benchmarks.tagging
	$(BIN)/python -m benchmarks.glossed_text
	$(BIN)/python -m benchmarks.editor
	$(BIN)/python -m benchmarks.editor_page
	$(BIN)/python -m benchmarks.key_presses
	$(BIN)/python -m benchmarks.projection
	$(BIN)/python -m benchmarks.page

bench-workflow: .venv/installed
	$(BIN)/python -m benchmarks.workflow
	$(BIN)/python -m benchmarks.page

# Training writes under work/ only. These put its networks in the package and in models/neural/.
train-parser: .venv/installed
	$(BIN)/snakemake train_parser --cores $(CORES) --config collection=ud-wide

install-parser:
	cp work/ud-wide/neural/parser.npz src/xling/parsers/neural/weights.npz
	mkdir -p models/wide
	cp work/ud-wide/neural/ablation.tsv models/wide/

install-gloss-tagger:
	cp work/ud-wide/glosses/tagger.npz src/xling/tagging/glosses/

install-folds:
	cp work/$(COLLECTION)/neural/calibrated/*.npz work/$(COLLECTION)/neural/ablation.tsv models/neural/

node_modules/.package-lock.json: package-lock.json
	npm ci --silent

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
