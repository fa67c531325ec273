"""Tells a path from the rows of a list, so that Ctrl+V does the right thing in every box."""

from __future__ import annotations

import os
import re
from pathlib import Path

from qgis.PyQt.QtCore import QEvent, QMimeData, QObject, QUrl
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QApplication

_TWO_NUMBERS = re.compile(r"\d\D{0,4}[\s;,|]\D{0,4}\d")
_FILE_ENDING = re.compile(r"\.[A-Za-z]{2,4}$")
_QUOTES = "\"'"  # Windows' “Copy as path” puts a path in quotes


def path_in(text: str) -> Path | None:
    """The path that a text spells, whether or not it exists. None if the text is blank."""
    name = text.strip().strip(_QUOTES)
    if name.startswith("file:"):
        name = QUrl(name).toLocalFile()
    if name.startswith(("~/", "~\\")):
        name = os.path.expanduser("~") + name[1:]
    return Path(name) if name else None


def is_rows(text: str) -> bool:
    """Whether a text is a list's rows. One line is, if it has two numbers and names no file."""
    text = text.strip()
    if len(text.splitlines()) > 1:
        return True
    path = path_in(text)
    if path is None or os.path.exists(path) or _FILE_ENDING.search(path.name):
        return False
    return bool(_TWO_NUMBERS.search(text))


def file_in(data: QMimeData) -> Path | None:
    """The first file that was copied or dragged in a file manager."""
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)


class ListPasteFilter(QObject):
    """Makes a text box leave Ctrl+V to its window, while the clipboard holds rows or a file."""

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride:
            return False
        if not event.matches(QKeySequence.StandardKey.Paste):
            return False
        data = QApplication.clipboard().mimeData()
        return data is not None and (file_in(data) is not None or is_rows(data.text()))
