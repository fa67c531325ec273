"""Runs another script of this folder by name, with the checkout importable as ``tekdilim``."""

import importlib
import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def import_checkout() -> None:
    """Make ``tekdilim`` mean this checkout, whatever its folder is called."""
    spec = importlib.util.spec_from_file_location("tekdilim", ROOT / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(f"{ROOT} is not a checkout of Tek Dilim")
    sys.modules["tekdilim"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["tekdilim"])


if __name__ == "__main__":
    sys.path.pop(0)  # this folder's names must not shadow other modules
    import_checkout()
    importlib.import_module(f"tekdilim.scripts.{sys.argv[1]}").main(*sys.argv[2:])
