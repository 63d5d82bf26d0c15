# Each target installs what it needs into .venv, vscode-extension/node_modules or $(EDITORS).
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
EDITORS ?= $(HOME)/.cache/grammar-lang
NEOVIMS := $(EDITORS)/nvim-0.11.7/bin/nvim $(EDITORS)/nvim-0.12.2/bin/nvim
WORKBENCH := $(EDITORS)/code-server-4.114.0
NPM := npm --prefix vscode-extension

export PATH := $(BIN):$(PATH)

.PHONY: demo test test-install test-editors lint lint-extension vsix reference bench

demo: .venv/with-nothing
	@echo '$$ grammar-lang check examples/expressions.grammar'
	@$(BIN)/grammar-lang check examples/expressions.grammar || test $$? -eq 1
	@echo
	@echo '$$ grammar-lang transform remove-left-recursion examples/expressions.grammar --diff'
	@$(BIN)/grammar-lang transform remove-left-recursion examples/expressions.grammar --diff

test: .venv/with-test
	$(BIN)/pytest -n auto

test-install: .venv/with-test
	$(BIN)/pytest -m install

test-editors: .venv/with-test vsix $(NEOVIMS) $(WORKBENCH)/bin/code-server
	for nvim in $(NEOVIMS); do NEOVIM=$$nvim $(BIN)/pytest tests/editors || exit; done
	$(NPM) run test:syntax
	$(NPM) run test:unit
	WORKBENCH="$(WORKBENCH)" $(NPM) run test:workbench

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-extension: vscode-extension/node_modules/.package-lock.json
	$(NPM) run lint

vsix: .venv/with-nothing vscode-extension/node_modules/.package-lock.json
	$(NPM) run package

reference: .venv/with-nothing
	$(BIN)/python docs/write_reference.py

bench: .venv/with-test
	$(BIN)/python -m benchmarks $(ONLY)

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/with-nothing: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/with-%: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

vscode-extension/node_modules/.package-lock.json: vscode-extension/package-lock.json
	$(NPM) ci --no-audit --no-fund

define install-editor
@command -v micromamba > /dev/null || { echo 'micromamba is needed to install $(1)' >&2; exit 1; }
micromamba create --quiet --yes --override-channels --channel conda-forge --prefix $(EDITORS)/$(1)-$* $(1)=$*
endef

$(EDITORS)/nvim-%/bin/nvim:
	$(call install-editor,nvim)

$(EDITORS)/code-server-%/bin/code-server:
	$(call install-editor,code-server)
