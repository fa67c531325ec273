"""A sheet from TM30 into TUTM, seen before and after, and a layer saved as a drawing."""

import sys

from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProject,
    QgsSettings,
    QgsVectorLayer,
)
from windows import open_files_locked


def show(iface, name, crs, picture):
    """Returns the drawing's lines."""
    project, canvas = QgsProject.instance(), iface.mapCanvas()
    project.removeAllMapLayers()
    for kind in ("Polygon", "Point", "LineString"):
        layer = QgsVectorLayer(f"{FOLDER}/{name}|layername=entities|geometrytype={kind}", kind)
        layer.setCrs(crs)
        project.addMapLayer(layer)
    project.setCrs(crs)
    canvas.zoomToFullExtent()
    canvas.waitWhileRendering()
    shot(picture)
    return layer


def first_corner(layer):
    geometry = next(layer.getFeatures()).geometry()
    return geometry.asPolyline()[0]


def main(iface):
    from tekdilim.core import system
    from tekdilim.gis.crs.systems import crs_of, same_grid

    language = QgsSettings().value("locale/userLocale")
    zone, tutm = QgsCoordinateReferenceSystem("EPSG:5254"), crs_of(system("tutm"))
    assert not [name for name in sys.modules if "ezdxf" in name]
    with open_files_locked():
        given = {"INPUT": f"{FOLDER}/pafta.dxf", "SOURCE_CRS": zone, "SYSTEM": 0}
        dialog = open_dialog("convertdrawing", **given, OUTPUT=f"{FOLDER}/tutm.dxf")
        shot(f"dialog-{language}")
        _, log = run_dialog(dialog)
        shot(f"log-{language}")
        dialog.close()
    assert "POLYLINE 6, TEXT 5" in log, log
    assert "ezdxf" not in sys.modules

    corner = first_corner(show(iface, "pafta.dxf", zone, "before"))
    lines = show(iface, "tutm.dxf", tutm, "after")
    expected = QgsCoordinateTransform(zone, tutm, QgsProject.instance()).transform(corner)
    assert first_corner(lines).distance(expected) < 1e-6

    dialog = open_dialog("reproject", INPUT=lines, SYSTEM=0, OUTPUT=f"{FOLDER}/lines.dxf")
    (result,), log = run_dialog(dialog)
    shot(f"layer-{language}")
    dialog.close()
    key = result.id()
    reopened = save_and_reopen()[key]
    assert same_grid(reopened.crs(), tutm)
    assert first_corner(reopened).distance(expected) < 1e-6
    done()
