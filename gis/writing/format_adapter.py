"""Fields and features adapted to a format, where its driver would spoil or refuse them."""

from __future__ import annotations

import math
import re
from itertools import chain, count

from qgis.core import QgsFeature, QgsField, QgsFields, QgsGeometry, QgsWkbTypes

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.pointlists.spreadsheet import guarded
from ..attributes.fields import free_name
from ..compat import TEXT
from ..geometry.geometry_types import mixed_geometry
from ..run_log import RunLog
from .destinations import Content
from .formats import MixedGeometry, OutputFormat

_NEGATIVE_NUMBER = re.compile(r"\s*-\d+([.,]\d+)?([eE][-+]?\d+)?\s*")


class FormatAdapter:
    """It tells which fields and ``wkb_type`` to create. Call it with each batch of features."""

    def __init__(self, form: OutputFormat, content: Content, log: RunLog) -> None:
        self._format, self._content, self._log = form, content, log
        self._variety = content.geometry_types
        self.wkb_type = self._storable_type()
        self._text_fields: list[int] = []  # those that a spreadsheet might run
        if form.runs_formulas or form.formula_prefix:
            self._text_fields = [i for i, one in enumerate(content.fields) if one.type() == TEXT]

    def __call__(self, features: list[QgsFeature]) -> list[QgsFeature]:
        if self._content.has_geometry:
            self._refuse_null_geometry(features)
            if self._variety.partly_z or self._variety.partly_m:
                features = list(map(self._with_every_ordinate, features))
        return list(map(self._with_guarded_text, features)) if self._text_fields else features

    @property
    def needs_provider(self) -> bool:
        """Whether the features must go through QGIS's data provider instead of its file writer.

        The writer refuses a collection with Z, and strips Z and M in a layer of no one type.
        """
        wkb_type = self._content.wkb_type
        flat_type = QgsWkbTypes.flatType(wkb_type)
        has_no_one_type = self._variety.mixed or flat_type == QgsWkbTypes.Type.GeometryCollection
        return self._format.is_geopackage and wkb_type != flat_type and bool(has_no_one_type)

    def storable_fields(self, renames: bool) -> QgsFields:
        """The fields in their order. With ``renames``, under names that the format can hold."""
        fields = QgsFields()
        for index, field in enumerate(map(QgsField, self._content.fields)):
            if renames:
                field.setName(self._storable_name(index, fields.names()))
            if not self._format.has_aliases:  # QGIS would warn twice of each
                field.setAlias("")
            fields.append(field)
        return fields

    def _storable_name(self, index: int, earlier: list[str]) -> str:
        name = self._guarded(self._content.fields[index].name())
        taken = [*earlier, *self._content.fields.names()]
        if not self._format.tells_case_apart:
            name = self._unique(name, earlier, taken)
        if self._format.is_geopackage:
            name = self._unreserved(name, index, taken)
        if self._format.longest_name:
            name = self._shortened(name, self._format.longest_name, taken)
        return name

    def _unique(self, name: str, earlier: list[str], taken: list[str]) -> str:
        if name.lower() not in map(str.lower, earlier):
            return name
        new = free_name(name, taken)
        self._log.warn(
            tr(
                "Two field names differ only in letter case, so {old} becomes {new}.",
                old=name,
                new=new,
            )
        )
        return new

    def _unreserved(self, name: str, index: int, taken: list[str]) -> str:
        """A name other than those of a GeoPackage's own two columns, unless it is the key."""
        if name.lower() == "geom" and self._content.has_geometry:
            new = free_name("src_geom", taken)
            self._log.inform(
                tr(
                    "A GeoPackage keeps geom for the geometry, so that field's values are in "
                    "{new}.",
                    new=new,
                )
            )
            return new
        if name.lower() != "fid":
            return name
        if self._is_key(index):
            return "fid"  # in a Turkish locale, GDAL takes FID for another name
        new = free_name("src_fid", taken)
        self._log.inform(
            tr(
                "A GeoPackage keeps fid for whole numbers that never repeat, so that "
                "field's values are in {new}.",
                new=new,
            )
        )
        return new

    def _is_key(self, index: int) -> bool:
        field = self._content.fields[index]
        if not field.isNumeric() or field.precision() > 0:
            return False
        return all(source.is_key(index) for source in self._content.sources)

    def _shortened(self, name: str, size: int, taken: list[str]) -> str:
        """A name of at most ``size`` bytes. GDAL would cut it in the middle of a Turkish letter."""
        if len(name.encode()) <= size:
            return name
        used = {other.lower() for other in taken}
        for ending in chain([""], (f"_{number}" for number in count(1))):
            new = name.encode()[: size - len(ending)].decode(errors="ignore") + ending
            if new.lower() not in used:
                break
        self._log.warn(tr("A shapefile shortens the field name {old} to {new}.", old=name, new=new))
        return new

    def _storable_type(self) -> QgsWkbTypes.Type:
        wkb_type, mixed = self._content.wkb_type, self._variety.mixed
        if not (mixed and self._content.has_geometry):
            return QgsWkbTypes.Type.Unknown if self.needs_provider else wkb_type
        rule = self._format.mixed_geometry
        is_flat = wkb_type == QgsWkbTypes.flatType(wkb_type)
        would_lose_z = rule is MixedGeometry.AS_UNKNOWN_TYPE and not (
            is_flat or self.needs_provider
        )
        if rule is MixedGeometry.REFUSED or would_lose_z:
            raise TekDilimError(mixed_geometry(mixed))
        self._log.warn(
            tr(
                "The input has mixed geometry ({kinds}). All of it was written, but a layer in "
                "QGIS shows one kind at a time.",
                kinds=", ".join(mixed),
            )
        )
        return QgsWkbTypes.Type.Unknown if rule is MixedGeometry.AS_UNKNOWN_TYPE else wkb_type

    def _refuse_null_geometry(self, features: list[QgsFeature]) -> None:
        is_point = QgsWkbTypes.flatType(self.wkb_type) == QgsWkbTypes.Type.Point
        if self._format.holds_null_geometry and (self._format.holds_null_points or not is_point):
            return
        if any(map(QgsGeometry.isEmpty, map(QgsFeature.geometry, features))):
            raise TekDilimError(
                tr(
                    "Some features have a NULL or empty geometry, which QGIS cannot write to a "
                    "{suffix} file. Save as GeoPackage, or run “Remove null geometries” first.",
                    suffix=self._format.suffix,
                )
            )

    def _with_every_ordinate(self, feature: QgsFeature) -> QgsFeature:
        geometry, wkb_type = feature.geometry(), self._content.wkb_type
        if geometry.isNull():
            return feature
        shape, missing = geometry.get(), math.nan if self._format.holds_nan else 0.0
        added_z = QgsWkbTypes.hasZ(wkb_type) and shape.addZValue(missing)
        added_m = QgsWkbTypes.hasM(wkb_type) and shape.addMValue(missing)
        if not (added_z or added_m):
            return feature
        self._log.warn(
            tr(
                "Only some features have Z or M. The others get {value} there, which is no "
                "measurement.",
                value="NaN" if self._format.holds_nan else "0",
            )
        )
        feature = QgsFeature(feature)
        feature.setGeometry(geometry)
        return feature

    def _with_guarded_text(self, feature: QgsFeature) -> QgsFeature:
        values = feature.attributes()
        for index in self._text_fields:
            value = values[index] if index < len(values) else None
            if isinstance(value, str) and (safe := self._guarded(value)) != value:
                feature = QgsFeature(feature)
                feature.setAttribute(index, safe)
        return feature

    def _guarded(self, text: str) -> str:
        """Text that no spreadsheet runs. A table read from a CSV has its numbers as text too."""
        if self._format.runs_formulas:
            return text if _NEGATIVE_NUMBER.fullmatch(text) else guarded(text)
        prefix = self._format.formula_prefix
        return f"'{text}" if prefix and text.startswith(prefix) else text
