"""QGIS as a Turkish user has it."""

from contextlib import contextmanager

from qgis.PyQt.QtCore import QLocale

from tekdilim.core.i18n import use_language


@contextmanager
def in_turkish(locale="tr_TR"):
    use_language("tr")
    QLocale.setDefault(QLocale(locale))
    try:
        yield
    finally:
        use_language("en")
        QLocale.setDefault(QLocale("en_US"))
