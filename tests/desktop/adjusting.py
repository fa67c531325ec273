"""The manual's traverse through the dialog, as a newcomer repeats it."""

import os
import shutil

from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis.core import QgsProject, QgsVectorLayer
from windows import open_files_locked

OUTPUTS = ("OUTPUT", "ELLIPSES", "OBSERVATIONS")


def main(iface):
    from tekdilim.gis.resources import RESOURCES

    book, known = (
        QgsProject.instance().addMapLayer(QgsVectorLayer(str(RESOURCES / "examples" / file), name))
        for file, name in (("traverse.csv", "karne"), ("known-points.geojson", "nirengi"))
    )
    places = {name: f"{FOLDER}/{name.lower()}.gpkg" for name in OUTPUTS}
    with open_files_locked():
        dialog = open_dialog(
            "adjustnetwork",
            INPUT=book,
            POINTS=known,
            ANGLE_UNIT=1,
            REPORT=f"{FOLDER}/report.html",
            **places,
        )
        shot("adjustnetwork")
        added, log = run_dialog(dialog)
        shot("adjustnetwork-log")
        dialog.close()
    assert "σ₀" in log
    assert "EGM96" in log
    assert len(added) == 3, log
    keys = [layer.id() for layer in added]
    layers = save_and_reopen()
    reopened = {layers[key].featureCount(): layers[key] for key in keys}
    assert sorted(reopened) == [4, 8, 34]
    assert '"suspect"' in reopened[34].renderer().classAttribute()
    assert reopened[8].labelsEnabled()
    assert all("TUTM" in layer.crs().description() for layer in reopened.values())
    iface.mapCanvas().setDestinationCrs(reopened[8].crs())
    iface.mapCanvas().setExtent(reopened[8].extent().buffered(100))
    iface.mapCanvas().refresh()
    shot("adjustnetwork-map")
    if "SHOTS" in os.environ:
        shutil.copy(FOLDER / "report.html", os.environ["SHOTS"])
    done()
