# Each target builds the virtual environment that it needs. Pass options as in: make run ARGS="--profile mine.json"
BIN := .venv/bin
# Without PYTHON=, an environment keeps the Python that it was made from.
PYTHON ?= $(shell $(BIN)/python .ci/python_version.py > /dev/null 2>&1 && echo $(BIN)/python || echo python3)
UNFIT = $(shell if command -v $(PYTHON) > /dev/null; then $(PYTHON) .ci/python_version.py; \
	else echo $(PYTHON) was not found. Name another Python with PYTHON=NAME; fi)

.PHONY: run test test-oldest lint bench pictures reference always

run: .venv/.calibration
	$(BIN)/paintmix-tui $(ARGS)

test: .venv/.test
	$(BIN)/pytest -n 4 --dist worksteal $(ARGS)

# The same tests on the oldest release of each dependency that pyproject.toml allows.
test-oldest: .venv/pyvenv.cfg
	$(BIN)/python -m venv .venv/oldest
	$(BIN)/python .ci/oldest.py > .venv/oldest/constraints.txt
	.venv/oldest/bin/pip install --quiet --constraint .venv/oldest/constraints.txt --editable ".[test]"
	.venv/oldest/bin/pytest -n 4 --dist worksteal $(ARGS)

# mypy and import-linter read an installed copy, where the subpackages lie inside the package.
lint: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build .venv/typed
	$(BIN)/pip install --quiet --no-deps --target .venv/typed .
	cp pyproject.toml .venv/typed
	cp -r tools .venv/typed
	cd .venv/typed && ../bin/mypy --cache-dir ../mypy -p paintmix -p tools
	cd .venv/typed && ../bin/lint-imports

bench: .venv/.bench
	-npm install --silent --prefix benchmarks
	$(BIN)/python -m benchmarks $(ARGS)

pictures: .venv/.calibration
	$(BIN)/python docs/pictures.py $(ARGS)

reference: .venv/.calibration
	$(BIN)/python -m tools.reference docs/reference.md

.venv/pyvenv.cfg: always
	$(if $(UNFIT),$(error $(UNFIT)))
	@$(PYTHON) .ci/environment.py

# On a Python for which pyproject.toml leaves colour-science out, it is still tried: a new release may allow it.
.venv/.%: pyproject.toml .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --editable ".[$*]"
	@$(BIN)/pip show --quiet colour-science 2> /dev/null \
		|| $(BIN)/pip install --quiet --editable ".[instruments]" > /dev/null 2>&1 \
		|| echo "colour-science could not be installed on $$($(BIN)/python -V). Only an instrument's readings need it."
	touch $@
