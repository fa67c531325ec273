"""What messages call the import window's controls."""

from __future__ import annotations

from contextlib import AbstractContextManager

from ...core.i18n import tr
from ...core.pointlists.settings import settings
from ...core.setting_names import naming_settings, quoted_label
from ...gis.parameter_names import names_in_window


def control_labels() -> dict[str, str]:
    """The controls' labels, by the ids of the parameters that they stand for."""
    return {
        **{key: setting.label for key, setting in settings().items()},
        "FIRST_LINE": tr("First point's line"),
        "FIT": tr("Fit to use"),
        "KEEP_LOCAL": tr("Keep the list in its own CRS"),
        "REJECTS": tr("Set bad rows aside in a table"),
        "SOURCE_CRS": tr("The list's CRS"),
        "TRUST_CRS": tr("Trust the list's CRS"),
    }


def control_names() -> dict[str, str]:
    """The same as a message cites them, with the controls that have no label."""
    return {
        **{key: quoted_label(label) for key, label in control_labels().items()},
        "COLUMNS": tr("the lists above the columns"),
        "SHEET": tr("the list of sheets beside the file"),
    }


def naming_import_controls() -> AbstractContextManager[None]:
    """A block whose messages cite these controls."""
    return naming_settings(names_in_window(control_names(), "importpoints"))


def pointing_to_import_window() -> AbstractContextManager[None]:
    """The same for another window, which reads lists but has none of these controls."""
    names = {
        key: tr("{setting} in the window “Import a point list”", setting=name)
        for key, name in control_names().items()
    }
    return naming_settings(names_in_window(names, "importpoints"))
