"""Opens the manual in the user's browser."""

from functools import partial

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QPushButton

from ..core.i18n import tr
from ..gis.manual import help_url
from .widgets import button


def open_help(page: str) -> None:
    """Show a page of the manual, such as ``guide/measure``."""
    QDesktopServices.openUrl(QUrl(help_url(page)))


def help_button(page: str) -> QPushButton:
    return button(tr("Help"), partial(open_help, page))
