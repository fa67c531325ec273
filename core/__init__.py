"""Geodesy on NumPy arrays, in degrees and metres. ``api.py`` lists the public names.

They load on first use, so that QGIS can start the plugin without importing NumPy.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name != "api":  # the import below asks for this name first
            from . import api

            if name == "__all__" or name in getattr(api, "__all__", ()):
                return getattr(api, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list:
        return sorted({*globals(), *__getattr__("__all__")})
