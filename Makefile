PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench
.PRECIOUS: .venv/.with-%

run: .venv/.ready
	$(BIN)/irlib $(FLAGS)

test: .venv/.with-test
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal $(FLAGS)

lint: .venv/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The peers pin their own versions of NumPy and pandas, so they get an environment apart.
bench: .venv/bench/.ready
	.venv/bench/bin/python -m benchmarks $(FLAGS)

.venv/bench/.ready: .venv/.ready
	$(BIN)/python -m venv .venv/bench
	.venv/bench/bin/pip install --quiet --editable '.[bench]'
	touch $@

.venv/.ready: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "irlib needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.with-%: .venv/.ready
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
