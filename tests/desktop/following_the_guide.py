"""The guide's steps, page by page, with the real mouse and keyboard. It takes their pictures too.

What the screen showed during each page goes into screens.json, and the results into places.json.
"""

import json
from collections import defaultdict
from itertools import product
from pathlib import Path

from camera import picture
from hands import Hands, pause, shown, until
from journeys import FOLDER, done, shot
from processing_form import open_from_the_menu
from qgis import utils
from qgis.core import QgsProject, QgsSettings, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QTextDocumentFragment
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialogButtonBox,
    QDockWidget,
    QFileDialog,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QTableView,
    QTextEdit,
    QToolButton,
    QWidget,
)
from scenes import map_of, overview, with_map

from tekdilim.core.i18n import tr

CONTAINS = Qt.MatchFlag.MatchContains
hands, project, iface = Hands(), QgsProject.instance(), utils.iface
desktop = utils.plugins["tekdilim"].desktop
screens = defaultdict(list)


def read(page, window):
    """Note the text of a window's labels, logs and tables."""
    texts = screens[page]
    for part in (one for one in window.findChildren(QWidget) if one.isVisible()):
        if isinstance(part, QLabel):
            texts.append(part.text())
        elif isinstance(part, (QTextEdit, QPlainTextEdit)):
            texts.append(part.toPlainText())
        elif isinstance(part, QTableView):
            model = part.model()
            cells = product(range(model.rowCount()), range(model.columnCount()))
            texts += [
                str(model.index(*at).data()) for at in cells if not part.isColumnHidden(at[1])
            ]
    shot(f"{page}-{len(texts):03}")


def copy_named(name):
    """A layer's copy in TUTM."""
    (layer,) = project.mapLayersByName(f"{name} (TUREF / TUTM)")
    return layer


def browse(button, name):
    """Open one of the example's files through the file dialog."""
    yield from hands.click(button)
    yield from shown(QFileDialog)
    yield from hands.paste(str(Path(project.homePath(), name)))
    yield from hands.press("Return")
    yield from until(lambda: not isinstance(QApplication.activeModalWidget(), QFileDialog))


def click_map(point, button=1):
    canvas = iface.mapCanvas()
    pixel = canvas.getCoordinateTransform().transform(point).toQPointF().toPoint()
    yield from hands.click(canvas.viewport(), pixel, button)


def close(window):
    (button,) = (one for one in window.findChildren(QPushButton) if one.text() == tr("Close"))
    yield from hands.click(button)
    yield from until(lambda: not window.isVisible())


def open_the_example():
    yield from hands.choose_from_menus(iface.mainWindow().menuBar(), desktop.example_action)
    yield from until(lambda: project.count() and iface.messageBar().items())
    (news,) = iface.messageBar().items()  # and no warning of QGIS's
    assert project.homePath() in news.text()
    assert "memory" not in {layer.providerType() for layer in project.mapLayers().values()}
    assert QApplication.activeModalWidget() is None
    iface.messageBar().clearWidgets()
    yield from picture("example", lambda: with_map(iface.layerTreeView()))


def accept_the_transformations(count):
    """QGIS's own question, which it asks once for each ED50 zone."""
    for _ in range(count):
        question = yield from until(QApplication.activeModalWidget)
        assert question.metaObject().className() == "QgsDatumTransformDialog"
        yield from pause(0.8)
        buttons = question.findChild(QDialogButtonBox)
        yield from hands.click(buttons.button(QDialogButtonBox.StandardButton.Ok))


def choose_a_system():
    yield from hands.click_action(desktop.toolbar, desktop.choose_action)
    window = yield from shown("SystemDialog")
    for preset in (3, 1, 0):  # Lambert, the double projection, TUTM
        yield from hands.choose(window.form.preset, preset)
        read("choose-a-system", window)
    yield from picture("system", window.grab)
    yield from hands.click(window.use_button)
    yield from accept_the_transformations(2)
    assert project.crs().description() == "TUREF / TUTM"
    yield from close(window)


def fit_a_datum():
    yield from hands.click_action(desktop.toolbar, desktop.reproject_action)
    window = yield from shown("ReprojectDialog")
    yield from hands.click(window.datum.fit_button)
    dialog = yield from shown("FitDialog")
    yield from browse(dialog.source.browse_button, tr("common-points.txt"))
    zones = dialog.source.crs_box
    yield from hands.choose(zones, zones.findText("Eskişehir · ED50 / TM30", CONTAINS))
    assert dialog.target.crs_box.currentText() == "Eskişehir · TUREF / TM30"
    yield from hands.click(dialog.fit_button)
    yield from until(dialog.keep_button.isVisible)
    read("fit-a-datum", dialog)
    yield from picture("fit", dialog.grab)
    yield from hands.click(dialog.keep_button)
    yield from until(lambda: not dialog.isVisible())
    read("fit-a-datum", window)
    yield from close(window)


def move_a_project():
    yield from hands.click_action(desktop.toolbar, desktop.reproject_action)
    window = yield from shown("ReprojectDialog")
    read("move-a-project", window)
    yield from picture("project", window.grab)
    on_ed50 = [one for one in project.mapLayers().values() if "ED50" in one.crs().description()]
    yield from picture("overview", lambda: overview(window, on_ed50))
    yield from hands.click(window.run_button)
    yield from until(lambda: project.count() > 6 and not window.queue.is_running)
    read("move-a-project", window)
    yield from close(window)
    yield from save()


def measure():
    yield from hands.click_action(desktop.toolbar, desktop.measure_action)
    panel = desktop.measure_dock.panel
    yield from until(panel.isVisible)
    tabs = panel.pages.tabBar()
    yield from hands.click(tabs, tabs.tabRect(1).center())
    yield from hands.click(panel.height_edit)
    yield from hands.type("920")
    yield from hands.click(tabs, tabs.tabRect(0).center())
    yield from hands.choose(panel.angle_unit, 2)
    known = {one["name"]: one.geometry() for one in copy_named(tr("Known points")).getFeatures()}
    yield from click_map(known["N.1"].asPoint())
    yield from click_map(known["N.4"].asPoint())
    yield from click_map(known["N.4"].asPoint(), button=3)
    yield from picture("measure", lambda: with_map(desktop.measure_dock))
    yield from hands.click(panel.all_columns)
    read("measure", panel)
    yield from hands.choose(panel.mode, 2)
    (parcel,) = copy_named(tr("Parcels, east")).getFeatures("ada = 141 AND parsel = 1")
    yield from click_map(parcel.geometry().centroid().asPoint())
    read("measure", panel)
    yield from hands.click(desktop.measure_dock.findChild(QWidget, "qt_dockwidget_closebutton"))


def import_a_list():
    before = set(project.mapLayers())
    yield from hands.click_action(desktop.toolbar, desktop.import_action)
    window = yield from shown("ImportDialog")
    button = next(one for one in window.form.file.findChildren(QToolButton) if one.text() == "…")
    yield from browse(button, tr("corners.ncn"))
    zones = window.source.candidates
    (zone,) = yield from until(lambda: zones.findItems("Eskişehir · ED50 / TM33", CONTAINS))
    zones.scrollToItem(zone)
    yield from hands.click(zones.viewport(), zones.visualItemRect(zone).center())
    yield from until(window.form.run.isEnabled)
    read("import-a-list", window)
    yield from picture("import", window.grab)
    yield from hands.click(window.form.run)
    yield from until(lambda: set(project.mapLayers()) - before)
    read("import-a-list", iface.messageBar())


def move_a_drawing():
    form = yield from open_from_the_menu(hands, "convertdrawing")
    yield from form.type("INPUT", Path(project.homePath(), tr("village.dxf")))
    yield from form.search_crs("SOURCE_CRS", "EPSG:2321")
    yield from form.type("OUTPUT", Path(project.homePath(), "tutm.dxf"))
    yield from picture("drawing", lambda: form.down_to("OUTPUT"))
    yield from form.run()
    read("move-a-drawing", form.dialog)
    yield from form.close()
    (lines,) = project.mapLayersByName(f"tutm — {tr('lines')}")
    yield from picture("drawing-moved", lambda: map_of([lines]))


def adjust_a_traverse():
    before, report = set(project.mapLayers().values()), Path(project.homePath(), "tutm.html")
    form = yield from open_from_the_menu(hands, "adjustnetwork")
    yield from form.choose("INPUT", tr("Field book"))
    yield from form.choose("ANGLE_UNIT", tr("Gon"))
    yield from form.choose("POINTS", copy_named(tr("Known points")).name())
    yield from picture("traverse", lambda: form.down_to("SYSTEM"))
    for output, name in (("OBSERVATIONS", "v"), ("ELLIPSES", "e"), ("OUTPUT", "P")):
        yield from form.type(output, Path(project.homePath(), f"{name}.gpkg"))
    yield from form.type("REPORT", report)
    yield from form.run()
    read("adjust-a-traverse", form.dialog)
    yield from form.close()
    page = QTextDocumentFragment.fromHtml(report.read_text(encoding="utf-8"))
    screens["adjust-a-traverse"].append(page.toPlainText())
    drawn = set(project.mapLayers().values()) - before | {copy_named(tr("Zone border"))}
    (ellipses,) = (layer for layer in drawn if Path(layer.source()).stem == "e")
    yield from picture(
        "traverse-adjusted", lambda: map_of([ellipses], scale=1.9, only=drawn, height=260)
    )


def save():
    yield from hands.choose_from_menus(iface.mainWindow().menuBar(), iface.actionSaveProject())
    yield from until(lambda: not project.isDirty())


def reopen():
    path = project.fileName()
    project.clear()
    assert iface.addProject(path)
    assert all(layer.isValid() for layer in project.mapLayers().values())
    assert QApplication.activeModalWidget() is None
    yield from pause(1)
    shot("reopened")


def note_the_results():
    """The vertices of each layer in TUTM, by its name."""
    places = {}
    for layer in project.mapLayers().values():
        if isinstance(layer, QgsVectorLayer) and layer.crs().description() == "TUREF / TUTM":
            shapes = [feature.geometry() for feature in layer.getFeatures()]
            places[layer.name()] = [(v.x(), v.y()) for shape in shapes for v in shape.vertices()]
    (FOLDER / "places.json").write_text(json.dumps(places))
    (FOLDER / "screens.json").write_text(json.dumps(screens))


def main(_iface):
    QgsSettings().remove("app/projections/promptWhenMultipleTransformsExist")  # as a user has it
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    for page in (
        open_the_example,
        choose_a_system,
        fit_a_datum,
        move_a_project,
        measure,
        import_a_list,
        move_a_drawing,
        adjust_a_traverse,
        save,
        reopen,
    ):
        yield from page()
    note_the_results()
    done()
