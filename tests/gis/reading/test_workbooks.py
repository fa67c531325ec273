import zipfile

import pytest
from layers import DATA
from osgeo import ogr
from readers import read_list

from tekdilim.core.pointlists.callbacks import log_nothing
from tekdilim.core.tables.text import TableError
from tekdilim.gis.reading import workbooks
from tekdilim.gis.reading.workbooks import open_source, sheet_names


def write_book(path, **sheets):
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    for name, rows in sheets.items():
        layer = book.CreateLayer(name)
        layer.CreateField(ogr.FieldDefn("Nokta", ogr.OFTString))
        layer.CreateField(ogr.FieldDefn("Kot", ogr.OFTReal))
        for row in rows:
            feature = ogr.Feature(layer.GetLayerDefn())
            for index, value in enumerate(row):
                feature.SetField(index, value)
            layer.CreateFeature(feature)
    return path


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_sheet_is_chosen_and_its_rows_keep_their_numbers(tmp_path, ending):
    path = write_book(
        tmp_path / f"a.{ending}", A=[("x", 1.5)], Köşe=[("007", 85.2), (), ("Ş", 1.125)]
    )
    assert sheet_names(path) == ["A", "Köşe"]
    for sheet in (None, "B", "3"):
        with pytest.raises(TableError, match=r"SHEET.*A, Köşe"):
            open_source(path, sheet=sheet)
    for sheet in ("Köşe", "2"):
        assert [(row.line, row.cells) for row in open_source(path, sheet=sheet).rows] == [
            (1, ["Nokta", "Kot"]),
            (2, ["007", "85.2"]),
            (4, ["Ş", "1.125"]),
        ]


def test_a_workbook_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED", 100)
    with pytest.raises(TableError, match="Save it as CSV"):
        open_source(DATA / "lists" / "list.xlsx")


def book_of(path, row, old=b"", new=b""):
    """One row under Nokta, Sağa, Yukarı and Kot, with a change to the XML that GDAL wrote."""
    plain = path.with_stem("plain")
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(plain))
    layer = book.CreateLayer("A")
    for title, value in zip(("Nokta", "Sağa", "Yukarı", "Kot"), row):
        layer.CreateField(
            ogr.FieldDefn(title, ogr.OFTString if isinstance(value, str) else ogr.OFTReal)
        )
    feature = ogr.Feature(layer.GetLayerDefn())
    for index, value in enumerate(row):
        feature.SetField(index, value)
    layer.CreateFeature(feature)
    del feature, layer, book
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as copy:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return open_source(path)


def only_row(sheet, in_degrees=False, log=log_nothing):
    (row,) = read_list(sheet, in_degrees, inform=log, warn=log)
    return row


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
@pytest.mark.parametrize(("cell", "height"), [(1.125, 1.125), ("1.125", 1125)])
def test_a_stored_number_among_numbers_as_text(tmp_path, ending, cell, height):
    sheet = book_of(tmp_path / f"a.{ending}", ("P1", "420.000,12", "4.540.000,25", cell))
    assert only_row(sheet)[2:5] == (420000.12, 4540000.25, height)


def test_a_formula_with_no_result_is_no_empty_cell(tmp_path):
    row = ("P1", 420000.5, 4540000.5, 85.25)
    sheet = book_of(tmp_path / "a.xlsx", row, b"\n<v>85.25</v>\n", b"<f>B2/2</f><v></v>")
    assert only_row(sheet).reason == "“=B2/2” is not a number."


def test_a_comment_is_no_part_of_its_cell(tmp_path):
    name = b"<text:p>P1</text:p>"
    comment = b"<office:annotation><text:p>lost</text:p></office:annotation>"
    sheet = book_of(tmp_path / "a.ods", ("P1", 420000.5, 4540000.5), name, comment + name)
    assert only_row(sheet).name == "P1"


def test_names_turned_into_dates_and_angles_into_times(tmp_path):
    told = []
    only_row(book_of(tmp_path / "a.ods", ("2024/05/01", 420000.5, 4540000.5)), log=told.append)
    assert "“2024/05/01” is a date" in " ".join(told)
    with pytest.raises(TableError, match="Multiply them by 24"):
        only_row(book_of(tmp_path / "a.xlsx", ("P1", 29.05 / 24, 40.99 / 24)), True)
