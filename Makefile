PYTHON ?= python3
NEWEST_PYTHON ?= python3.13
CONDA_COMMAND ?= $(firstword $(shell command -v micromamba || command -v mamba) conda)
VENV ?= .venv
PINS ?= requirements.txt
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check --constraint $(PINS) --editable
CONDA_ENV := $(CURDIR)/.venv-conda
LOWEST_TESTS ?= not slow and not old_notebooks

# Tests run side by side, so each keeps to one thread.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
PYTEST := pytest -q -n auto --maxprocesses 4
# The groups keep the cells of a notebook, and the tests of a lesson, on one worker.
WITH_NOTEBOOKS := --dist loadgroup --nbval-current-env

.PHONY: lab install verify notebooks bench bench-cluster calibration site
.PHONY: test test-lowest test-browser test-all test-newest test-releases test-results test-run-all test-conda

lab: install
	$(BIN)/memoranda lab notebooks

install: $(VENV)/installed

verify: install
	$(BIN)/memoranda verify

test: $(VENV)/with-test $(VENV)/with-dask $(VENV)/with-test-nbgrader
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(ONE_THREAD) $(BIN)/$(PYTEST) $(WITH_NOTEBOOKS) --nbval --doctest-modules

# Older libraries word their output differently, so nbval only runs the notebooks here.
test-lowest: build/lowest.txt
	$(MAKE) VENV=.venv-lowest PINS=$< .venv-lowest/with-test
	$(ONE_THREAD) .venv-lowest/bin/$(PYTEST) $(WITH_NOTEBOOKS) --nbval-lax -m '$(LOWEST_TESTS)' tests notebooks

build/lowest.txt: pyproject.toml
	mkdir -p build
	sed -n '/^dependencies/,/^]/s/^ *"\(.*\)>=\(.*\)",/\1==\2/p' $< > $@

test-browser: site $(VENV)/with-test $(VENV)/with-browser
	$(BIN)/$(PYTEST) tests/browser

test-all: LOWEST_TESTS := not old_notebooks and not every_station
test-all: test test-lowest test-browser test-newest test-releases test-results test-run-all test-conda

# An ASCII locale shows up any file that is opened without its encoding.
# Under pyenv, a Python that is not the default has to be chosen before its command works.
test-newest: export PYENV_VERSION := 3.13
test-newest:
	LC_ALL=C PYTHONUTF8=0 PYTHONCOERCECLOCALE=0 $(MAKE) test PYTHON=$(NEWEST_PYTHON) VENV=.venv-newest

test-releases: $(VENV)/with-test
	$(ONE_THREAD) $(BIN)/$(PYTEST) -m old_notebooks tests/compat

test-results: $(VENV)/with-test
	$(ONE_THREAD) $(BIN)/$(PYTEST) -m every_station tests/test_station_results.py

test-run-all: $(VENV)/with-test $(VENV)/with-browser
	$(BIN)/pytest -q -m run_all tests/browser/test_lab.py

test-conda: $(CONDA_ENV)/installed
	$(ONE_THREAD) $(CONDA_COMMAND) run --prefix $(CONDA_ENV) $(PYTEST) $(WITH_NOTEBOOKS) --nbval --doctest-modules

$(CONDA_ENV)/installed: environment.yml pyproject.toml
	rm -rf $(CONDA_ENV)
	$(CONDA_COMMAND) env create --yes --quiet --prefix $(CONDA_ENV) --file environment.yml
	$(CONDA_COMMAND) run --prefix $(CONDA_ENV) python -c 'import matplotlib.pyplot'
	touch $@

notebooks: install
	$(BIN)/python scripts/rebuild.py

bench: $(VENV)/with-bench
	$(BIN)/python tests/benchmarks/run.py $(JOBS)

bench-cluster: $(VENV)/with-dask
	$(BIN)/python tests/benchmarks/cluster.py $(FILES)

calibration: install
	$(BIN)/python scripts/calibration.py

site: $(VENV)/with-site
	$(BIN)/python scripts/book.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# The import builds matplotlib's font cache, which would otherwise announce itself in a notebook.
$(VENV)/installed: pyproject.toml requirements.txt | $(BIN)/python
	@echo "Installing into $(VENV). This takes a few minutes, the first time only."
	$(INSTALL) .
	@echo "Building matplotlib's font cache."
	@$(BIN)/python -c 'import matplotlib.pyplot'
	touch $@

$(VENV)/with-%: $(VENV)/installed
	$(INSTALL) '.[$*]' --quiet
	touch $@
