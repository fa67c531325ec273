"""The height and geoid parameters, read into what gives each vertex its height."""

from __future__ import annotations

from qgis.core import QgsWkbTypes

from ...core.advice import advised
from ...core.datum import WGS84, Datum
from ...core.errors import TekDilimError
from ...core.geoid import Geoid, egm96
from ...core.i18n import tr
from ...core.labels import no_geoid_warning
from ...core.setting_names import setting_name
from ...gis.attributes.fields import field_index
from ...gis.crs.systems import Crs, CrsInfo, geographic_crs
from ...gis.crs.transformer import Transformer
from ...gis.reading.geoid_files import read_geoid
from ...gis.reading.geoid_height import GeoidHeight
from ...gis.reading.heights import Heights
from ...gis.reading.layers import LayerSnapshot
from ...gis.run_log import RunLog
from .inputs import unopened
from .parameters import EGM96, is_isg
from .values import ParameterValues


class HeightParameters:
    """Reads what ``parameters.heights`` and ``parameters.geoid`` declare, when it is asked to."""

    def __init__(self, values: ParameterValues, log: RunLog) -> None:
        self._values, self._log = values, log
        self._geoid_grid: Geoid | None = None  # kept, since a file is slow to read

    def as_stored(self, source: LayerSnapshot) -> Heights:
        """A layer's heights from HEIGHT_FIELD or else Z, whatever they are measured from."""
        name = self._values.text("HEIGHT_FIELD")
        return Heights(
            self._log,
            field=field_index(source.fields, name) if name else None,
            constant=None,
            from_z=QgsWkbTypes.hasZ(source.wkb_type),
        )

    def ellipsoidal(self, source: LayerSnapshot, target: Crs) -> Heights:
        """A layer's heights above the ellipsoid of the target's datum."""
        heights = self.as_stored(source)
        heights.constant = self._values.number("HEIGHT")
        heights.from_z &= self._values.boolean("HEIGHT_FROM_Z")
        if not heights.known:
            self._log.inform(tr("No height was given, so values that need one are NULL."))
            return heights
        datum = CrsInfo.of(target).datum or WGS84
        heights.geoid_height = self.geoid_height(datum)
        if isinstance(heights.geoid_height.source, Geoid):
            # The run's own transformation guards and logs the datum shift.
            heights.to_degrees = Transformer(
                source.crs,
                geographic_crs(datum),
                self._values.context.transformContext(),
                allow_unshifted=True,
            )
        return heights

    def geoid_height(self, datum: Datum) -> GeoidHeight:
        """What turns the user's heights into ellipsoidal ones on a datum. The log names it."""
        geoid = self._read_geoid()
        if geoid is None:
            self._log.warn(no_geoid_warning())
            return GeoidHeight()
        geoid_height = GeoidHeight(geoid, datum, self._log)
        self._log.inform(geoid_height.description())
        if isinstance(geoid, Geoid):
            self._log.inform(
                advised(
                    tr("Heights are taken as orthometric."),
                    tr(
                        "If they are ellipsoidal, set {setting} to 0.",
                        setting=setting_name("GEOID_HEIGHT"),
                    ),
                )
            )
        return geoid_height

    def _read_geoid(self) -> Geoid | float | None:
        """The user's grid, one geoid height, EGM96 or nothing."""
        values = self._values
        constant, has_model = values.number("GEOID_HEIGHT"), values.enum("GEOID_MODEL") == EGM96
        if values.is_set("GEOID_GRID"):
            if constant is not None:
                raise TekDilimError(
                    tr(
                        "Give {grid} or {height}, not both.",
                        grid=setting_name("GEOID_GRID"),
                        height=setting_name("GEOID_HEIGHT"),
                    )
                )
            return self._read_geoid_grid()
        if has_model and constant is None:
            return egm96()
        if has_model:
            self._log.warn(
                advised(
                    "",
                    tr(
                        "{setting} replaces EGM96. Leave it empty to use the model.",
                        setting=setting_name("GEOID_HEIGHT"),
                    ),
                )
            )
        return constant

    def _read_geoid_grid(self) -> Geoid:
        if self._geoid_grid is None:
            layer, given = self._values.raster("GEOID_GRID"), self._values.raw("GEOID_GRID")
            if layer is None and not is_isg(given):
                raise unopened("GEOID_GRID")
            self._geoid_grid = read_geoid(given if layer is None else layer)
        return self._geoid_grid
