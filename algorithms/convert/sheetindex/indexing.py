"""What ``sheetindex`` covers, on which datum, and its output."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsFeature, QgsFields, QgsGeometry, QgsRectangle, QgsWkbTypes

from ....core.datum import DATUMS, ED50, Datum
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.setting_names import setting_name
from ....core.sheets import scale_label
from ....gis.attributes.fields import Column, with_columns
from ....gis.compat import INTEGER, TEXT
from ....gis.crs.systems import Crs
from ....gis.crs.transformer import Transformer
from ....gis.geometry.reshape import DRAWING_STEP, reshaper
from ....gis.geometry.wkb import Vertices, wkb_of
from ....gis.progress import Progress
from ....gis.reading.batch_reader import BatchReader
from ....gis.reading.turkiye import outline
from ....gis.run_log import RunLog
from ....gis.sheets.cover import SheetCover
from ....gis.sheets.datums import datum_of
from ....gis.sheets.frames import frames, style_index
from ....gis.writing.outputs import Outputs

Shapes = Iterable[tuple[list[QgsGeometry], Vertices]]

_AT_A_TIME = 1000  # sheets


def of_layer(reader: BatchReader) -> tuple[Crs, Shapes]:
    source = reader.source
    curved = QgsWkbTypes.isCurvedType(source.wkb_type)
    batches = reader.batches(reshaper(source.crs, DRAWING_STEP) if curved else None)
    return source.crs, (([one.geometry() for one in b.features], b.vertices) for b in batches)


def of_extent(extent: QgsRectangle, crs: Crs) -> tuple[Crs, Shapes]:
    return crs, _alone(QgsGeometry.fromRect(extent))


def of_turkiye() -> Shapes:
    return _alone(outline())


def _alone(geometry: QgsGeometry) -> Shapes:
    return [([geometry], Vertices([wkb_of(geometry)]))]


def sheet_datum(chosen: str | None, target: Crs, source: Crs, log: RunLog) -> Datum:
    """The chosen datum, or else the target's. That is doubted if the input's is the other."""
    datum = DATUMS[chosen] if chosen else datum_of(target)
    if datum is None:
        raise TekDilimError(
            tr(
                "The system is on neither TUREF nor ED50. Choose one of them in {setting}.",
                setting=setting_name("SHEET_DATUM"),
            )
        )
    log.inform(tr("The sheets are cut on {datum}.", datum=datum.name))
    own = datum_of(source)
    if not chosen and own is not None and own.name != "WGS84" and (own == ED50) != (datum == ED50):
        log.warn(
            tr(
                "The input is on {own}, whose sheets lie about 100 m from these. Say which you "
                "mean in {setting}.",
                setting=setting_name("SHEET_DATUM"),
                own=own.name,
            )
        )
    return datum


def write_index(
    cover: SheetCover,
    datum: Datum,
    transformer: Transformer,
    crs: Crs,
    outputs: Outputs,
    progress: Progress,
) -> None:
    sheets, log = cover.sheets(), outputs.log
    span = tr("Sheets run from 25°30′ to 45° E, and from 35°30′ to 42°30′ N.")
    if not sheets:
        raise TekDilimError(f"{tr('No sheet covers the input. Check it and its CRS.')} {span}")
    if cover.reaches_beyond:
        log.warn(f"{tr('A part of the input lies on no sheet.')} {span}")
    columns = [
        Column("sheet", tr("Map sheet"), TEXT),
        Column("scale", tr("Sheet scale"), INTEGER),
        Column("datum", tr("Datum"), TEXT),
    ]
    fields = with_columns(QgsFields(), columns, log)
    sink = outputs.sink("OUTPUT", fields, QgsWkbTypes.Type.Polygon, crs, style=style_index)
    for start in range(0, len(sheets), _AT_A_TIME):
        progress.stop_if_cancelled()
        progress.show(start / len(sheets))
        some, features = sheets[start : start + _AT_A_TIME], []
        for sheet, frame in zip(some, frames(some, transformer)):
            features.append(QgsFeature(fields))
            features[-1].setGeometry(frame)
            features[-1].setAttributes([sheet.name, sheet.scale, datum.name])
        sink.add(features)
    scale = scale_label(sheets[0].scale)
    log.inform(tr("The index has {count} sheet(s) of {scale}.", scale=scale, count=len(sheets)))
