"""The benchmark. Each module here has a ``run()`` that prints its rows."""

import importlib
import pkgutil


def main(*topics: str) -> None:
    """Run the named modules, or all."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.name != "timing"]
    for topic in topics or names:
        print(f"\n{topic}")
        importlib.import_module(f"{__name__}.{topic}").run()
