"""How a result was made, kept in its layer's metadata and inside its file."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from datetime import date

from osgeo import gdal
from qgis.core import QgsLayerMetadata, QgsMapLayer, QgsProviderRegistry

from ...core.i18n import tr
from ..crs.systems import name_of
from ..crs.transformer import Transformer
from ..gdal_errors import close_dataset, gdal_messages, gdal_options
from ..resources import plugin_version


def history_of(algorithm_id: str, transformers: Sequence[Transformer]) -> list[str]:
    """A line for each way that coordinates went, with its CRSs, datum operation and accuracy."""
    maker = f"Tek Dilim {plugin_version()}, {algorithm_id}, {date.today().isoformat()}."
    used = [transformer for transformer in transformers if transformer.operations]
    lines = [f"{maker} {_describe(transformer)}" for transformer in used]
    return list(dict.fromkeys(lines)) or [maker]


def _describe(transformer: Transformer) -> str:
    source, target = (
        name_of(crs) if crs.isValid() else tr("the local grid")
        for crs in (transformer.stated_source, transformer.stated_target)
    )
    way = tr("From {source} to {target}.", source=source, target=target)
    sentences = [way, *(operation.sentence for operation in transformer.operations)]
    if any(operation.is_extrapolated for operation in transformer.operations):
        sentences.append(tr("Some data lies outside the common points, where that does not hold."))
    return " ".join(sentences)


def set_history(history: Sequence[str], layer: QgsMapLayer) -> None:
    metadata = layer.metadata()
    metadata.setHistory(list(history))
    layer.setMetadata(metadata)


def store_in_geopackage(history: Sequence[str], uri: str) -> str:
    """Write it where QGIS finds it on opening. Returns the error, if there was one.

    ``uri`` names a table, or is the path of a draft that has only one.
    """
    metadata = QgsLayerMetadata()
    metadata.setHistory(list(history))
    is_stored, reason, is_draft = False, "", "|layername=" not in uri
    # In QGIS's own journal mode, a full disk would leave the change in a side file, unreported.
    journal = gdal_options(OGR_SQLITE_JOURNAL="DELETE") if is_draft else nullcontext()
    with journal, gdal_messages() as messages, suppress(RuntimeError):
        table = f"{uri}|layername={_only_table(uri)}" if is_draft else uri
        try:
            is_stored, reason = QgsProviderRegistry.instance().saveLayerMetadata(
                "ogr", table, metadata
            )
        except Exception as error:  # noqa: BLE001 (QGIS does not export this class)
            # QGIS takes a path with .zip in it for an archive. GDAL's own metadata will then do.
            is_stored, reason = (
                is_draft and _store_by_gdal(history, uri, gdal.OF_VECTOR),
                str(error),
            )
    return messages.error or ("" if is_stored else reason or "GDAL")


def _only_table(path: str) -> str:
    dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
    table = dataset.GetLayer(0) if dataset else None
    return "" if table is None else table.GetName()


def store_in_geotiff(history: Sequence[str], path: str) -> str:
    """Write it into the TIFF's metadata. Returns GDAL's error, if there was one."""
    is_stored = False
    with gdal_messages() as messages, suppress(RuntimeError):  # GDAL's exceptions may be on
        is_stored = _store_by_gdal(history, path, gdal.OF_RASTER)
    return messages.error or ("" if is_stored else "GDAL")


def _store_by_gdal(history: Sequence[str], path: str, kind: int) -> bool:
    dataset = gdal.OpenEx(path, kind | gdal.OF_UPDATE)
    if dataset is None:
        return False
    if kind == gdal.OF_RASTER:
        dataset.SetMetadataItem("TIFFTAG_SOFTWARE", f"Tek Dilim {plugin_version()}")
    dataset.SetMetadataItem("PROCESSING_HISTORY", "\n".join(history))
    return close_dataset(dataset)
