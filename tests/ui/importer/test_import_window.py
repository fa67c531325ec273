import os
import zipfile

import pytest
from events import wait_until
from layers import DATA, crs
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

PLAIN = ["name", "east", "north", "height"]


def shown(desktop, path, source=None):
    desktop.import_action.trigger()
    window = desktop.importer
    window.load(path)
    if source:
        window.source.selector.setCrs(crs(source))
        QTest.qWait(30)
    return window


def offered(window):
    return [
        window.source.candidates.item(i).text() for i in range(window.source.candidates.count())
    ]


@pytest.mark.parametrize(
    ("name", "roles", "first"),
    [
        ("lists/list.xlsx", PLAIN, "İstanbul · TUREF / TM30"),
        ("lists/google_earth_dms.txt", ["name", "north", "east"], "İstanbul · TUREF"),
        ("lists/ddmmss.csv", ["name", "north", "east"], "İstanbul · TUREF"),
        ("zone_prefixes.txt", PLAIN[:3], "İstanbul · TUREF"),
        ("lists/zone_column.csv", ["name", "zone", "east", "north"], "· TUREF"),
    ],
)
def test_with_no_crs_it_shows_the_roles_and_the_possible_places(desktop, name, roles, first):
    window = shown(desktop, DATA / name)
    assert window.form.table.roles() == roles
    assert offered(window)[0].endswith(first)
    assert window.map.own_band.numberOfVertices()
    assert not window.form.run.isEnabled()


@pytest.mark.parametrize(
    ("name", "east"),
    [("netcad.NCN", "East (Y, sağa)"), ("lists/google_earth_dms.txt", "East, longitude")],
)
def test_only_angles_are_called_longitudes(desktop, name, east):
    boxes = shown(desktop, DATA / name).form.table.boxes
    assert east in [box.currentText() for box in boxes]


def test_browsing_starts_in_the_projects_folder(desktop, project, tmp_path):
    for folder in (tmp_path / "a", tmp_path / "b"):
        folder.mkdir()
        assert project.write(str(folder / "iş.qgz"))
        window = shown(desktop, None)
        assert window.form.file.defaultRoot() == window.form.output.defaultRoot() == str(folder)
        window.close()


def test_a_file_that_was_mended_is_read_again_on_return(desktop, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("Ad Y X\nA 420000.1 4540000.2\nB 420100.1 4540100.2\nC 42O200.1 4540200.2\n")
    window = shown(desktop, path, 5254)
    assert "Correct them in the file" in window.form.problem.text()
    QApplication.setActiveWindow(window.parent())
    path.write_text(path.read_text().replace("O", "0"))
    os.utime(path, (1e9, 1e9))
    QApplication.setActiveWindow(window)
    wait_until(window.form.run.isEnabled)


def test_a_new_list_does_not_inherit_the_last_ones_crs(desktop):
    window = shown(desktop, DATA / "netcad.NCN", 5254)
    assert window.form.run.isEnabled()
    window.load(DATA / "x_is_east.csv")
    assert not window.source.selector.crs().isValid()
    assert not window.form.run.isEnabled()


@pytest.mark.parametrize(
    ("content", "problem"),
    [(b"PK\x03\x04", "binary"), (b"", "No row"), (b"1 1000.5 2000.5\n2 1100.5 2100.5", "local")],
)
def test_what_cannot_be_imported_is_named(desktop, tmp_path, content, problem):
    (tmp_path / "a.txt").write_bytes(content)
    assert problem in shown(desktop, tmp_path / "a.txt").form.problem.text()


def test_a_sheets_rows_have_excels_numbers(desktop, tmp_path):
    def row(number, *cells):
        texts = (
            f'<c r="{column}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
            if isinstance(cell, str)
            else f'<c r="{column}{number}"><v>{cell:.17g}</v></c>'
            for column, cell in zip("BCDE", cells)
        )
        return f'<row r="{number}">{"".join(texts)}</row>'

    rows = [
        row(2, "Koordinat özeti"),
        row(4, "Nokta", "Y", "X", "Kot"),
        row(5, "007", 420000.12, 4540000.45, 85.2),
        row(7, 12, 420100.12, 4540100.45, "#N/A"),
    ]
    sheet = f"<worksheet><sheetData>{''.join(rows)}</sheetData></worksheet>"
    with (
        zipfile.ZipFile(DATA / "lists" / "list.xlsx") as old,
        zipfile.ZipFile(tmp_path / "a.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, sheet if name.endswith("sheet1.xml") else old.read(name))
    preview = shown(desktop, tmp_path / "a.xlsx", 5254).preview
    assert [(p.row.line, *p[1:5]) for p in preview.points] == [
        (5, "007", 420000.12, 4540000.45, 85.2)
    ]
    assert list(preview.bad) == [7]
