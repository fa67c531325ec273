"""The manual's pictures. They are taken only if $PICTURES names a folder for them."""

import os
from contextlib import contextmanager
from pathlib import Path

from hands import pause, until
from journeys import FOLDER
from qgis import utils
from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QLineEdit

from tekdilim.core.i18n import language

_DOCUMENTS = {"en": "Documents", "tr": "Belgeler"}


def picture(name, take):
    """A step that saves what ``take()`` gives, once the map is drawn."""
    if "PICTURES" in os.environ:
        yield from pause(1)
        yield from until(lambda: not utils.iface.mapCanvas().isDrawing())
        with _neutral_paths():
            take().save(str(Path(os.environ["PICTURES"], f"{name}.png")))


@contextmanager
def _neutral_paths():
    """The scratch folder stands for the user's documents, so the pictures call it that."""
    edits = utils.iface.mainWindow().findChildren(QLineEdit)
    texts = {edit: (edit.text(), edit.placeholderText()) for edit in edits if edit.isVisible()}
    texts = {edit: pair for edit, pair in texts.items() if str(FOLDER) in "".join(pair)}
    for edit, pair in texts.items():
        _show(edit, *(text.replace(str(FOLDER), _DOCUMENTS[language()]) for text in pair))
    yield
    for edit, pair in texts.items():
        _show(edit, *pair)


def _show(edit, text, placeholder):
    with QSignalBlocker(edit):
        edit.setText(text)
        edit.setPlaceholderText(placeholder)
