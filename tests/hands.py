"""A real mouse and keyboard, through the X server and a window manager, as a person has them.

Every step is a generator, to be used with ``yield from``. QGIS runs between the yields, so a
journey goes on while a menu or a modal dialog is open.
"""

import subprocess
import time

from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QMenu, QRadioButton


def pause(seconds):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        yield


def until(condition, seconds=90):
    """Waits for a condition, and returns its value."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        yield
    return found


def soon(condition, seconds=3):
    """Whether a condition comes true within some seconds."""
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        yield
    return bool(condition())


def shown(kind):
    """Waits for a window of a class, or of a class's name, and returns it."""

    def find():
        for window in QApplication.topLevelWidgets():
            matches = (
                type(window).__name__ == kind if isinstance(kind, str) else isinstance(window, kind)
            )
            if matches and window.isVisible() and window.windowHandle().isExposed():
                return window
        return None

    window = yield from until(find)
    yield from pause(0.5)  # the window manager places it
    return window


class Hands:
    """Counts its clicks."""

    def __init__(self):
        self.clicks = 0

    def click(self, widget, place=None, button=1):
        """``button`` 3 is the right one."""
        assert widget.isVisible()
        assert widget.isEnabled()
        if place is None:
            has_box = isinstance(widget, (QCheckBox, QRadioButton))
            place = QPoint(8, widget.height() // 2) if has_box else widget.rect().center()
        assert widget.visibleRegion().contains(place), f"{widget} is out of sight"
        point = widget.mapToGlobal(place)
        assert QApplication.primaryScreen().geometry().contains(point), f"{widget} is off screen"
        self.clicks += 1
        yield from _xdotool("mousemove", point.x(), point.y(), "sleep", 0.1, "click", button)

    def click_action(self, holder, action):
        """In a menu bar, a menu or a toolbar."""
        yield from self.click(holder, holder.actionGeometry(action).center())

    def choose_from_menus(self, bar, action):
        """Opens one menu after another, down to an action. If a submenu closes, it tries again."""
        triggered = []
        action.triggered.connect(lambda: triggered.append(True))
        for _ in range(4):
            holder = bar
            for step in _path_to(bar, action):
                if not (yield from soon(holder.isVisible)):
                    break
                yield from pause(0.3)
                if holder.isVisible():
                    yield from self.click_action(holder, step)
                holder = step.menu()
            if (yield from soon(lambda: triggered)):
                return
            while QApplication.activePopupWidget() is not None:
                yield from self.press("Escape")
        raise AssertionError(f"{action.text()} was never triggered.")

    def choose(self, box, index):
        """An entry of a combo box."""
        yield from self.click(box)
        view = box.view()
        yield from until(view.isVisible)
        yield from pause(0.5)  # Qt ignores a click that follows the opening at once
        entry = view.model().index(index, 0)
        view.scrollTo(entry)
        in_sight = view.visualRect(entry) & view.viewport().rect()
        yield from self.click(view.viewport(), in_sight.center())
        yield from until(lambda: box.currentIndex() == index)

    def type(self, text):
        yield from _xdotool("type", "--delay", 5, "--", text)

    def press(self, *keys):
        """Keys by xdotool's names, such as ``ctrl+v`` and ``Return``."""
        yield from _xdotool("key", *keys)

    def copy(self, text):
        """Puts text on the clipboard from another program."""
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run(
            ["xclip", "-selection", "clipboard"], input=text.encode(), check=True, **quiet
        )
        yield from pause(0.3)

    def paste(self, text):
        """For text with Turkish letters, which the screen's keyboard lacks."""
        yield from self.copy(text)
        yield from self.press("ctrl+v")


def _xdotool(*arguments):
    process = subprocess.Popen(["xdotool", *map(str, arguments)])
    yield from until(lambda: process.poll() is not None)
    assert process.returncode == 0
    yield from pause(0.3)


def _path_to(holder, wanted):
    for action in holder.actions():
        if action is wanted:
            return [action]
        if isinstance(action.menu(), QMenu) and (rest := _path_to(action.menu(), wanted)):
            return [action, *rest]
    return []
