"""Makes the checkout importable as ``tekdilim``, and every run repeatable and self-contained."""

import importlib.util
import runpy
from pathlib import Path

from hypothesis import settings

runpy.run_path(str(Path(__file__).parent.parent / "scripts" / "run.py"))["import_checkout"]()
importlib.import_module("tekdilim.scripts.scratch").isolate()

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

# tests/core also runs where there is no QGIS. The other folders import it, and fail without it.
pytest_plugins = ["qgis_fixtures"] if importlib.util.find_spec("qgis") else []
