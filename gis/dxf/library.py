"""Whether our own copy of ezdxf is there. The zip has it, and a bare clone does not."""

from pathlib import Path

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..resources import plugin_version

_PLUGIN = Path(__file__).resolve().parents[2]


def require_ezdxf() -> None:
    """Call it before importing any other module of this package that reads drawings."""
    if not (_PLUGIN / "vendor" / "ezdxf" / "LICENSE").is_file():
        raise TekDilimError(
            tr(
                "This copy of the plugin cannot convert drawings, since it lacks ezdxf. Uninstall "
                "it under “Plugins” ▸ “Manage and Install Plugins”, and install the file "
                "tekdilim-{version}.zip. A developer may instead run “python3 scripts/vendor.py” "
                "in {folder}.",
                version=plugin_version(),
                folder=_PLUGIN,
            )
        )
