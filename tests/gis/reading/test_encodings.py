"""The same bytes give the same text in a point list, a field book, a CSV layer and a shapefile."""

import pytest
from layers import Log, column, output
from osgeo import ogr, osr
from qgis.core import QgsProcessingException
from readers import read_book

from tekdilim.core import TekDilimError
from tekdilim.core.tables.text import TextFile


def from_list(folder, content):
    (folder / "a.txt").write_bytes(b"name;east;north\n%s;420000.5;4540000.5\n" % content)
    return column(output("importpoints", INPUT=folder / "a.txt", SOURCE_CRS="EPSG:5254"), "name")[0]


def from_book(folder, content):
    (folder / "a.txt").write_bytes(b"station;angle;slope\n%s;45.5;120.5\n" % content)
    return read_book(TextFile(folder / "a.txt"))[0][0]


def from_csv_layer(folder, content):
    (folder / "a.csv").write_bytes(b"name,code\n%s,7\n" % content)
    return column(output("reproject", Log(), INPUT=folder / "a.csv"), "name")[0]


def from_shapefile(folder, content):
    """Its header says ISO-8859-1, as GDAL's do unasked."""
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(5254)
    dataset = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(folder / "a.shp"))
    layer = dataset.CreateLayer("a", crs, ogr.wkbPoint)
    layer.CreateField(ogr.FieldDefn("name", ogr.OFTString))
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetField("name", "#" * 40)
    feature.SetGeometry(ogr.CreateGeometryFromWkt("POINT (420000 4540000)"))
    layer.CreateFeature(feature)
    del feature, layer, dataset
    table = folder / "a.dbf"
    table.write_bytes(table.read_bytes().replace(b"#" * 40, content.ljust(40)))
    return column(output("reproject", Log(), INPUT=folder / "a.shp"), "name")[0]


ENTRANCES = [from_list, from_book, from_csv_layer, from_shapefile]
STOPS = (TekDilimError, QgsProcessingException)


@pytest.mark.parametrize("read", ENTRANCES)
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Ø 20 ağaç", "cp1254"),
        ("ø 20 ağaç", "cp1254"),
        ("Café ağaç", "cp1254"),
        ("“Ağaç”lar", "cp1254"),
        ("12 m² ışık", "cp1254"),
        ("Göl", "cp857"),
        ("Çeşme 45°", "cp857"),
        ("Ø 20 ağaç", "utf-8"),
    ],
)
def test_turkish_text_is_read(tmp_path, read, text, encoding):
    assert read(tmp_path, text.encode(encoding)) == text


@pytest.mark.parametrize("read", ENTRANCES)
def test_bytes_that_suit_both_code_pages_stop(tmp_path, read):
    assert "Ç1".encode("cp857") == "€1".encode("cp1254")
    with pytest.raises(STOPS, match=r"(?i)encoding"):
        read(tmp_path, "Ç1".encode("cp857"))


@pytest.mark.parametrize("read", [from_list, from_book, from_csv_layer])
def test_another_alphabet_is_not_taken_for_turkish(tmp_path, read):
    with pytest.raises(STOPS, match="encoding"):
        read(tmp_path, "Пловдив".encode("cp1251"))


@pytest.mark.parametrize("read", [from_list, from_book, from_shapefile])
@pytest.mark.parametrize("text", ["Müller Straße", "École", "Åre"])
def test_western_letters_stay_as_they_are(tmp_path, read, text):
    assert read(tmp_path, text.encode("cp1252")) == text


def test_a_dos_bar_beside_square_metres_is_not_taken_for_windows(tmp_path):
    with pytest.raises(STOPS, match="DOS 857"):
        from_book(tmp_path, "│ 5 m² 8 m³".encode("cp857"))
