"""Whether our own copy of ezdxf is there. The zip has it, and a bare clone does not."""

from pathlib import Path

from ...core.errors import TekDilimError
from ...core.i18n import tr

_PLUGIN = Path(__file__).resolve().parents[2]


def require_ezdxf() -> None:
    """Call it before importing any other module of this package that reads drawings."""
    if not (_PLUGIN / "vendor" / "ezdxf" / "LICENSE").is_file():
        raise TekDilimError(
            tr(
                "This copy of the plugin lacks ezdxf, which reads drawings. Uninstall it and "
                "install the zip that “make zip” builds, or run “python3 scripts/vendor.py” in "
                "{folder}.",
                folder=_PLUGIN,
            )
        )
