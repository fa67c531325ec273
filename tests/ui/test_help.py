import pytest
from events import Browser
from languages import in_turkish
from qgis.PyQt.QtWidgets import QPushButton


@pytest.mark.parametrize(
    ("window", "pages"),
    [
        ("dialog", ["guide/choose-a-system"]),
        ("reproject_dialog", ["guide/move-a-project", "guide/fit-a-datum"]),
        ("importer", ["guide/import-a-list"]),
        ("measure_dock", ["guide/measure"]),
        ("calculator", ["reference/calculator"]),
    ],
)
def test_a_windows_help_opens_its_page(desktop, window, pages):
    opened = set()
    for button in getattr(desktop, window).findChildren(QPushButton):
        if button.text() == "Help":
            with Browser() as browser:
                button.click()
            assert browser.page.is_file()
            opened.add(browser.page.as_posix().rpartition("/en/")[2])
    assert opened == {f"{page}.html" for page in pages}


def test_the_menus_help_opens_the_guide_in_the_language_of_qgis(desktop):
    with in_turkish(), Browser() as browser:
        desktop.help_action.trigger()
    assert browser.page.as_posix().endswith("/tr/guide/index.html")
    assert browser.page.is_file()
