"""Makes the example project's files, in resources/examples, round the traverse that is there.

The job is made up. It is laid out on ED50 / TM30, and PROJ takes it to any other grid.
"""

from ...gis.resources import RESOURCES
from .. import headless
from . import drawing, layers, lists, sheet
from .village import lay_out

FOLDER = RESOURCES / "examples"


def main() -> None:
    headless.start()  # Qt needs an application to draw the sheet's text
    blocks = lay_out()
    layers.write_parcels(FOLDER / "parcels-tm30.geojson", FOLDER / "parcels-tm33.geojson", blocks)
    layers.write_border(FOLDER / "zone-border.geojson")
    lists.write_common_points(FOLDER / "common-points.txt")
    lists.write_corners(FOLDER / "corners.ncn", blocks)
    drawing.write_drawing(FOLDER / "village.dxf", blocks)
    sheet.write_sheet(FOLDER / "sheet.tif", blocks)
    for path in sorted(FOLDER.iterdir()):
        print(f"{path.name}: {path.stat().st_size:,} bytes")
