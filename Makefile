PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint wheel images

run: .venv/.run
	@$(BIN)/qas

test: .venv/.dev
	$(BIN)/pytest -q -n auto

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: .venv/.dev
	.ci/check-wheel

images: .venv/.run
	$(BIN)/python -m museum.inspector.rebuild
	$(BIN)/python -m museum.exhibit.pictures images

.venv/.run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q emulator qas_core console339 selma9 museum
	@touch $@

.venv/.dev: .venv/.run
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch $@
