"""A sheet from TM30 into TUTM, which opens with its CRS, and a layer saved as a drawing."""

import sys

from hands import Hands, shown, until
from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProject,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QLineEdit, QTextEdit
from windows import open_files_locked


def first_corner(layer):
    geometry = next(layer.getFeatures()).geometry()
    return geometry.asPolyline()[0]


def main(iface):
    from tekdilim.core import system
    from tekdilim.gis.crs.systems import crs_of, same_grid

    language, project, hands = (
        QgsSettings().value("locale/userLocale"),
        QgsProject.instance(),
        Hands(),
    )
    zone, tutm = QgsCoordinateReferenceSystem("EPSG:5254"), crs_of(system("tutm"))
    assert not [name for name in sys.modules if "ezdxf" in name]
    with open_files_locked():
        dialog = open_dialog(
            "convertdrawing", INPUT=f"{FOLDER}/pafta.dxf", SOURCE_CRS=zone, SYSTEM=0
        )
        yield from shown("AlgorithmDialog")
        dialog.mainWidget().wrappers["OUTPUT"].wrappedWidget().findChild(QLineEdit).setFocus()
        yield from hands.type(f"{FOLDER}/tutm.dxf\t")
        shot(f"dialog-{language}")
        yield from hands.click(dialog.runButton())
        yield from until(lambda: project.count() and dialog.runButton().isEnabled())
        log = dialog.findChild(QTextEdit, "txtLog").toPlainText()
        shot(f"log-{language}")
        dialog.close()
    assert "POLYLINE 6, TEXT 5" in log, log
    assert "ezdxf" not in sys.modules

    counts = {key: layer.featureCount() for key, layer in project.mapLayers().items()}
    assert sorted(counts.values()) == [1, 1, 6, 12, 21]  # the tree's point and circle come first
    reopened = save_and_reopen()
    assert {key: layer.featureCount() for key, layer in reopened.items()} == counts
    assert all(same_grid(layer.crs(), tutm) for layer in reopened.values())
    iface.mapCanvas().zoomToFullExtent()
    shot(f"loaded-{language}")

    (lines,) = (layer for layer in reopened.values() if layer.featureCount() == 21)
    old = QgsVectorLayer(f"{FOLDER}/pafta.dxf|layername=entities|geometrytype=LineString")
    expected = QgsCoordinateTransform(zone, tutm, project).transform(first_corner(old))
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
