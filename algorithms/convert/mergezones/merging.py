"""Several layers into one."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsWkbTypes

from ....core.i18n import tr
from ....gis.attributes.fields import Column, with_columns
from ....gis.compat import TEXT
from ....gis.crs.systems import Crs, name_of, stored_name_of
from ....gis.reading.batch_reader import BatchReader
from ....gis.reading.layers import LayerSnapshot
from ....gis.run_log import RunLog
from ....gis.writing.outputs import Outputs
from ..reprojector import Reprojector
from .common_layout import row_adapter, union_of_fields, union_of_types


def merge(
    readers: list[BatchReader], reprojector: Reprojector, outputs: Outputs, log: RunLog
) -> int:
    """Write OUTPUT, and FAILED if it was asked for. Returns the number of failed features."""
    sources = [reader.source for reader in readers]
    _warn_of_repeats(sources, log)
    spatial = [
        (one.name, one.crs) for one in sources if one.wkb_type != QgsWkbTypes.Type.NoGeometry
    ]
    reprojector = replace(
        reprojector, transformers=reprojector.transformers.for_layers(spatial, reprojector.target)
    )
    union, places = union_of_fields(sources, log)
    origin_columns = [
        Column("src_layer", tr("Source layer"), TEXT),
        Column("src_crs", tr("Source CRS"), TEXT),
    ]
    fields = with_columns(union, origin_columns, log, repeats_rows=True)
    wkb_type = union_of_types(sources, log)
    sink = outputs.sink(
        "OUTPUT", fields, reprojector.moved_type(wkb_type), reprojector.target, rows_of=sources
    )
    # Failed features stay in their own CRSs, so their layer can claim none.
    rejects = None
    if reprojector.keeps_failed:
        rejects = outputs.sink("FAILED", fields, wkb_type, Crs(), rows_of=sources)
    read = 0
    for reader, source, own_places in zip(readers, sources, places):
        origin_values = [source.name, source.crs.authid() or stored_name_of(source.crs)]
        adapt = row_adapter(
            source, fields, own_places, origin_values, reprojector.moved_type(wkb_type)
        )
        log.start_again()
        log.inform(f"{source.name}: {name_of(source.crs)}")
        read_before, written_before = read, sink.count
        for moved, failed in reprojector.move(reader):
            read += len(moved) + len(failed)
            sink.add(adapt(moved))
            if rejects:
                rejects.add(
                    row_adapter(source, fields, own_places, origin_values, wkb_type)(failed)
                )
        written = sink.confirmed_count() - written_before
        log.inform(_counts(source.name, read - read_before, written))
    log.inform(_counts(tr("All layers"), read, sink.count))
    return read - sink.count


def _warn_of_repeats(sources: list[LayerSnapshot], log: RunLog) -> None:
    """A model's dialog starts with the same layer in every input."""
    seen = set()
    for source in sources:
        origin = source.provider, source.uri
        if origin in seen:
            log.warn(
                tr(
                    "“{name}” is given more than once, so its features are repeated in the result.",
                    name=source.name,
                )
            )
        seen.add(origin)


def _counts(name: str, read: int, written: int) -> str:
    return tr("{name}: {read} features in, {written} out.", name=name, read=read, written=written)
