"""Under ``--lang tr``: turning the plugin off in the middle of a run, and with a batch open."""

from events import press, wait_until
from journeys import FOLDER, done, open_dialog
from qgis import utils
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer


def main(iface):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    from tekdilim.gis.reading.turkiye import provinces_uri

    registry = QgsApplication.processingRegistry()
    assert "Katman" in registry.algorithmById("tekdilim:reproject").displayName()
    ours, theirs = (
        BatchAlgorithmDialog(registry.createAlgorithmById(name), iface.mainWindow())
        for name in ("tekdilim:reproject", "native:buffer")
    )
    ours.show()
    theirs.show()
    provinces = QgsProject.instance().addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    folder = FOLDER / "results"
    folder.mkdir()
    dialog = open_dialog("reproject", INPUT=provinces, DENSIFY=5, OUTPUT=f"{folder}/slow.gpkg")
    press(dialog.runButton())
    wait_until(lambda: list(folder.iterdir()))  # the draft

    assert utils.unloadPlugin("tekdilim")
    assert (dialog.isVisible(), ours.isVisible(), theirs.isVisible()) == (False, False, True)
    assert list(folder.iterdir()) == []
    wait_until(lambda: not QgsApplication.taskManager().count())
    assert utils.loadPlugin("tekdilim")
    assert utils.startPlugin("tekdilim")
    assert registry.algorithmById("tekdilim:reproject").provider() is not None
    done()
