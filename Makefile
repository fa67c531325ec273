PYTHON := .venv/bin/python

.PHONY: demo test lint qgis bench zip setup

demo: zip setup  ## reproject the 81 provinces with the installed plugin, into build/demo
	$(PYTHON) scripts/run.py demo

test: setup  ## run the tests in real QGIS; ARGS="-k name" picks some
	$(PYTHON) -m pytest tests $(ARGS)

lint: setup  ## ruff, mypy, the Qt 6 rules and Bandit
	scripts/lint.sh

qgis: zip setup  ## open the desktop with the plugin, in a scratch profile
	$(PYTHON) scripts/run.py desktop

bench: setup  ## print speed ratios; ARGS="projections" picks some
	$(PYTHON) scripts/run.py bench $(ARGS)

zip: setup  ## write dist/tekdilim-<version>.zip
	$(PYTHON) scripts/run.py package

setup:
	@scripts/setup.sh
