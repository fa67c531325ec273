from tekdilim.gis.dxf.writer import DrawingWriter
from tekdilim.scripts.vendor import fetch


def convertdrawing(folder):
    fetch()
    with DrawingWriter(folder / "points.dxf", in_degrees=False) as drawing:
        drawing.point("NİRENGİ", (42e4, 454e4, 85.2), "Çeşme-2")
    return {"INPUT": str(folder / "points.dxf"), "SOURCE_CRS": "EPSG:5254"}
