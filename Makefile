PYTHON ?= python3
BIN := .venv/bin
# Extra arguments for the command behind a target: make book ARGS="--data my-data"
ARGS ?=

.PHONY: book test lint bench

book: .venv/installed
	$(BIN)/credit-book build $(ARGS)

test: .venv/installed
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadgroup $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed
	$(BIN)/python -m pip install --quiet -c requirements.txt -e ".[bench]"
	$(BIN)/python tests/benchmarks/run.py $(ARGS)

# pip compiles bytecode as it installs, without which a chapter starts three times more slowly.
.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@
