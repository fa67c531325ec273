"""One of Processing's dialogs, filled in with the real mouse and keyboard."""

from hands import pause, shown, until
from qgis import utils
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QPoint, QRect, Qt
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAction,
    QComboBox,
    QDialogButtonBox,
    QLineEdit,
    QScrollArea,
    QTextEdit,
    QToolButton,
    QTreeView,
)


def open_from_the_menu(hands, key):
    """Returns the form of the algorithm ``tekdilim:<key>``."""
    algorithm = QgsApplication.processingRegistry().algorithmById(f"tekdilim:{key}")
    entries = utils.plugins["tekdilim"].desktop.menu.findChildren(QAction)
    (entry,) = (one for one in entries if one.text() == f"{algorithm.displayName()}…")
    yield from hands.choose_from_menus(utils.iface.mainWindow().menuBar(), entry)
    dialog = yield from shown("AlgorithmDialog")
    dialog.setGeometry(180, 50, 1000, 660)  # QGIS opens it too small to search for a CRS in
    yield from pause(0.5)
    return ProcessingForm(hands, dialog)


class ProcessingForm:
    def __init__(self, hands, dialog):
        self.hands, self.dialog = hands, dialog

    def control(self, name, kind):
        """A parameter's control of a class, scrolled into sight."""
        widget = self.dialog.mainWidget().wrappers[name].wrappedWidget()
        control = widget if isinstance(widget, kind) else widget.findChild(kind)
        self.dialog.mainWidget().findChild(QScrollArea).ensureWidgetVisible(control)
        return control

    def type(self, name, text):
        yield from self.hands.click(self.control(name, QLineEdit))
        yield from self.hands.paste(str(text))
        yield from self.hands.press("Tab")

    def choose(self, name, beginning):
        """The entry of a list that begins with a text."""
        box = self.control(name, QComboBox)
        index = box.findText(beginning, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0, [box.itemText(row) for row in range(box.count())]
        yield from self.hands.choose(box, index)

    def search_crs(self, name, code):
        """In QGIS's own selector, which is a panel or a dialog, by version."""
        yield from self.hands.click(self.control(name, QToolButton))
        search = yield from until(lambda: self._visible(QLineEdit, "leSearch"))
        yield from pause(0.5)
        yield from self.hands.click(search)
        yield from self.hands.type(code)
        tree = self._visible(QTreeView, "lstCoordinateSystems")
        found = yield from until(lambda: _row_with(tree, code))
        tree.scrollTo(found)
        yield from self.hands.click(tree.viewport(), tree.visualRect(found).center())
        if tree.window() is self.dialog:
            yield from self.hands.click(self._visible(QAbstractButton, "mBackButton"))
        else:
            buttons = tree.window().findChild(QDialogButtonBox)
            yield from self.hands.click(buttons.button(QDialogButtonBox.StandardButton.Ok))

    def down_to(self, name):
        """A picture of the parameters, from the first to this one."""
        form, margin = self.dialog.mainWidget(), 6
        last, page = form.wrappers[name].wrappedWidget(), form.findChild(QScrollArea).widget()
        area = QRect(page.mapTo(self.dialog, QPoint()), last.mapTo(self.dialog, QPoint()))
        area.setWidth(page.width())
        return self.dialog.grab(area.adjusted(-margin, -margin, margin, last.height() + margin))

    def run(self):
        log = self.dialog.findChild(QTextEdit, "txtLog")
        yield from self.hands.click(self.dialog.runButton())
        yield from until(lambda: log.toPlainText() and self.dialog.runButton().isEnabled())

    def close(self):
        close = self.dialog.buttonBox().button(QDialogButtonBox.StandardButton.Close)
        yield from self.hands.click(close)

    def _visible(self, kind, name):
        return next((one for one in self.dialog.findChildren(kind, name) if one.isVisible()), None)


def _row_with(tree, code):
    index = tree.model().index(0, 0)
    while index.isValid():
        if index.siblingAtColumn(1).data() == code:
            return index
        index = tree.indexBelow(index)
    return None
