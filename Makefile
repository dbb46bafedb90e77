# Each target builds the virtual environment that it needs. Pass options as in: make run ARGS="--profile mine.json"
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-oldest lint bench pictures

run: .venv/.calibration
	$(BIN)/paintmix-tui $(ARGS)

test: .venv/.test
	$(BIN)/pytest -n 4 --dist worksteal $(ARGS)

# The same tests on the oldest release of each dependency that pyproject.toml allows.
test-oldest:
	$(PYTHON) -m venv .venv/oldest
	$(PYTHON) .ci/oldest.py > .venv/oldest/constraints.txt
	.venv/oldest/bin/pip install --quiet --constraint .venv/oldest/constraints.txt --editable ".[test]"
	.venv/oldest/bin/pytest -n 4 --dist worksteal $(ARGS)

# mypy and import-linter read an installed copy, where the subpackages lie inside the package.
lint: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build .venv/typed
	$(BIN)/pip install --quiet --no-deps --target .venv/typed .
	cp pyproject.toml .venv/typed
	cd .venv/typed && ../bin/mypy --cache-dir ../mypy -p paintmix
	cd .venv/typed && ../bin/lint-imports

bench: .venv/.bench
	-npm install --silent --prefix benchmarks
	$(BIN)/python -m benchmarks $(ARGS)

pictures: .venv/.calibration
	$(BIN)/python docs/pictures.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@
