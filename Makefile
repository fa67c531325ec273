PYTHON := .venv/bin/python
RUN := $(PYTHON) scripts/run.py
SPREAD := --numprocesses=auto --maxprocesses=4 --dist=worksteal

.PHONY: demo test test-latest test-postgis test-core lint qgis zip bench bench-latest scale scale-latest figures screenshots reference example interface setup

demo: zip  ## reproject the 81 provinces with the installed plugin, into build/demo
	$(RUN) demo

test: setup  ## run the tests in real QGIS; ARGS="-k name" picks some, and ARGS=-n0 uses one core
	$(PYTHON) -m pytest $(SPREAD) tests --ignore=tests/postgis $(ARGS)

test-latest:  ## run the same tests in the newest QGIS that Debian 13 offers, in a Turkish locale
	scripts/in_latest.sh env LC_ALL=tr_TR.UTF-8 python3 -m pytest $(SPREAD) tests --ignore=tests/postgis $(ARGS)

test-postgis:  ## run the PostGIS tests against a throw-away server
	@scripts/setup.sh postgresql postgresql-postgis
	scripts/with_postgis.sh $(PYTHON) -m pytest tests/postgis $(ARGS)

test-core: setup  ## run the core's tests on the newest NumPy and pyproj, without QGIS
	/usr/bin/python3 -m venv .venv-core
	.venv-core/bin/python -m pip install -qU -c requirements-dev.txt \
		numpy pyproj geographiclib hypothesis pytest
	.venv-core/bin/python -m pytest tests/core $(ARGS)

lint: setup  ## ruff and mypy; Bandit, flake8 and the Qt 6 rules on the built zip
	scripts/lint.sh

qgis: zip  ## open the desktop with the plugin, in a scratch profile; ARGS=tr for Turkish
	$(RUN) desktop $(ARGS)

zip: setup  ## write dist/tekdilim-<version>.zip
	$(RUN) package

# Speed ratios; time and memory at national scale; accuracy tables; the manual's algorithms' pages;
# the example project's files; and the record of the public interface.
bench scale figures reference example interface: setup
	$(RUN) $@ $(ARGS)

bench-latest scale-latest:  ## the same in the newest QGIS, where layers move in columns
	scripts/in_latest.sh python3 scripts/run.py $(@:-latest=) $(ARGS)

screenshots:  ## the manual's pictures, in the newest QGIS; ARGS="tr guide" takes only some
	scripts/in_latest.sh python3 scripts/run.py screenshots $(ARGS)

setup:
	@scripts/setup.sh
