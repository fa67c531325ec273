"""Parameters that several algorithms take. Their names, entries and defaults are a promise."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ...core.i18n import tr
from ...core.labels import DATUM_NAMES, parameter_labels, preset_labels
from .parameter_help import shared_help

if TYPE_CHECKING:
    from typing import TypeAlias

Parameter: TypeAlias = QgsProcessingParameterDefinition

ANY = QgsProcessing.SourceType.TypeVectorAnyGeometry
POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
TABLE = QgsProcessing.SourceType.TypeVector

FROM_TARGET_CRS = 5  # the entry of SYSTEM after the first five presets; it never moves
PROJECT_SYSTEM = 6  # the entry after that
PROJECT_DATUM = 3  # the entry of DATUM after the three datums
EGM96 = 1  # the entry of GEOID_MODEL

_REQUIRED, _ANGLE = "tekdilim_required", "tekdilim_angle"  # keys of a parameter's metadata


def advanced(parameter: Parameter) -> Parameter:
    """The parameter, folded away under "Advanced"."""
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return parameter


def with_help(parameter: Parameter, help_text: str) -> Parameter:
    """The parameter, with the help that its tooltip and ``qgis_process help`` show."""
    parameter.setHelp(help_text)
    return parameter


def required(parameter: Parameter) -> Parameter:
    """A parameter that scripts may leave out, but that the dialog does not call optional."""
    parameter.setMetadata({**parameter.metadata(), _REQUIRED: True})
    return parameter


def added_later(parameter: Parameter, dialog_default: object = None) -> Parameter:
    """A parameter that saved models may lack: optional for them, though dialogs give it a value.

    Dialogs start on ``dialog_default``, if there is one. Scripts keep the parameter's own default.
    """
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagOptional)
    if dialog_default is not None:
        parameter.setGuiDefaultValueOverride(dialog_default)
    return required(parameter)


def make_required(parameter: Parameter) -> None:
    """Make a ``required`` parameter so. Only for the copy of an algorithm that a dialog holds."""
    if parameter.metadata().get(_REQUIRED) and parameter.flags() & Parameter.Flag.FlagOptional:
        parameter.setFlags(parameter.flags() ^ Parameter.Flag.FlagOptional)


def layer(name: str, label: str, *types: Any, optional: bool = False) -> Parameter:
    return QgsProcessingParameterFeatureSource(name, label, list(types), optional=optional)


def enum(name: str, label: str, options: list[str]) -> Parameter:
    """A list whose first entry is the default."""
    return QgsProcessingParameterEnum(name, label, options, defaultValue=0)


def boolean(name: str, label: str, default: bool = False) -> Parameter:
    return QgsProcessingParameterBoolean(name, label, defaultValue=default)


def number(name: str, label: str, default: float | None = None, decimals: int = 4) -> Parameter:
    """A real number, which may be left empty if it has no default."""
    kind = QgsProcessingParameterNumber.Type.Double
    parameter = QgsProcessingParameterNumber(name, label, kind, default, optional=default is None)
    parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
    return parameter


def angle(name: str, label: str) -> Parameter:
    """Degrees, which may be left empty. A script may also give them as text, such as 39°55′."""
    parameter = number(name, label, decimals=10)
    parameter.setMetadata({**parameter.metadata(), _ANGLE: True})
    return parameter


def is_angle(parameter: Parameter) -> bool:
    return bool(parameter.metadata().get(_ANGLE))


def whole_number(name: str, label: str, default: int, most: int = 2**31 - 1) -> Parameter:
    kind = QgsProcessingParameterNumber.Type.Integer
    return QgsProcessingParameterNumber(name, label, kind, default, minValue=0, maxValue=most)


def text(name: str, label: str, optional: bool = True) -> Parameter:
    return QgsProcessingParameterString(name, label, optional=optional)


def field(name: str, label: str, parent: str = "INPUT", default: str | None = None) -> Parameter:
    """A field. One with a default is one that the run needs."""
    # Always optional, since QGIS 3.22 would otherwise ignore the default in scripts.
    parameter = QgsProcessingParameterField(name, label, default, parent, optional=True)
    return parameter if default is None else required(parameter)


def output(label: str, kind: Any = ANY) -> Parameter:
    return QgsProcessingParameterFeatureSink("OUTPUT", label, kind)


def second_output(name: str, label: str, kind: Any = ANY) -> Parameter:
    """An output that is written only if asked for."""
    return QgsProcessingParameterFeatureSink(
        name, label, kind, optional=True, createByDefault=False
    )


def failed_output() -> Parameter:
    return with_help(
        second_output("FAILED", tr("Features that could not be transformed")),
        tr("These stay unchanged, in the input's CRS. The log names them in any case."),
    )


def datum() -> Parameter:
    return _shared(enum("DATUM", tr("Datum"), [*DATUM_NAMES, tr("The project's datum")]))


def system() -> list[Parameter]:
    """The system parameters, and the two that relax the guards on the way into a system."""
    labels = parameter_labels()
    changes = [
        *(angle(name.upper(), labels[name]) for name in ("lon_0", "lat_0", "lat_1", "lat_2")),
        number("K_0", labels["k_0"], decimals=10),
        number("X_0", labels["x_0"]),
        number("Y_0", labels["y_0"]),
    ]
    systems = list(preset_labels().values())
    systems.insert(FROM_TARGET_CRS, tr("Another system: the target CRS"))
    systems.insert(PROJECT_SYSTEM, tr("The project's system"))
    target = tr("Target CRS (replaces the system)")
    return [
        _shared(enum("SYSTEM", tr("System"), systems)),
        datum(),
        *(advanced(_shared(change)) for change in changes),
        _shared(QgsProcessingParameterCrs("TARGET_CRS", target, optional=True)),
        project_fit(),
        *guards(),
    ]


def project_fit() -> Parameter:
    """Dialogs use the project's fits, while scripts and saved models must ask for them."""
    parameter = boolean("USE_PROJECT_FIT", tr("Use the project's datum fit"))
    return advanced(_shared(added_later(parameter, dialog_default=True)))


def guards() -> list[Parameter]:
    unshifted = tr("Allow an unknown datum shift (can be 100 m wrong)")
    trust = tr("Trust the input's CRS")
    return [
        advanced(_shared(boolean("ALLOW_BALLPARK", unshifted))),
        advanced(_shared(boolean("TRUST_CRS", trust))),
    ]


def longest_side() -> Parameter:
    return advanced(_shared(number("DENSIFY", tr("Divide sides longer than (m)"))))


def reshaping() -> list[Parameter]:
    straighten = boolean("SEGMENTIZE", tr("Convert curves to straight sides"))
    return [advanced(_shared(straighten)), longest_side()]


def angle_unit() -> Parameter:
    return _shared(enum("ANGLE_UNIT", tr("Angle unit"), [tr("Degrees"), tr("Gon")]))


def heights(parent: str = "INPUT") -> list[Parameter]:
    """Where heights come from, and what they are measured from."""
    from_z = boolean("HEIGHT_FROM_Z", tr("Take heights from Z, if the layer has it"), default=True)
    return [
        advanced(_shared(from_z)),
        _shared(field("HEIGHT_FIELD", tr("Height field (m; replaces Z)"), parent)),
        _shared(number("HEIGHT", tr("Constant height (m)"))),
        *geoid(),
    ]


def is_isg(value: object) -> bool:
    return isinstance(value, str) and value.lower().endswith(".isg")


class _GeoidGrid(QgsProcessingParameterRasterLayer):
    """A raster, or an ISG file: we read those, also where QGIS cannot open them."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        return is_isg(value) or super().checkValueIsAcceptable(value, context)


def geoid() -> list[Parameter]:
    """Scripts have no model unless they name one, while dialogs start on EGM96."""
    models = [tr("None"), "EGM96"]
    label = tr("Geoid model, for orthometric heights")
    model = added_later(enum("GEOID_MODEL", label, models), dialog_default=EGM96)
    grid = tr("Geoid grid, such as TG-20 (replaces the model)")
    return [
        _shared(model),
        _shared(number("GEOID_HEIGHT", tr("Or one geoid height N (m; 0 if ellipsoidal)"))),
        advanced(_shared(_GeoidGrid("GEOID_GRID", grid, optional=True))),
    ]


def control() -> list[Parameter]:
    """The known points that instruments stand on and sight back to."""
    from_z, in_field, constant, model, geoid_height, grid = heights("POINTS")
    return [
        _shared(layer("POINTS", tr("Known points"), POINTS)),
        _shared(field("NAME_FIELD", tr("Name field of the known points"), "POINTS", "name")),
        from_z,
        advanced(in_field),
        advanced(constant),
        model,
        advanced(geoid_height),
        grid,
        advanced(_shared(number("REFRACTION", tr("Coefficient of refraction"), 0.13))),
    ]


def region() -> list[Parameter]:
    """A layer, an extent, or with neither Türkiye."""
    extent = tr("Or an extent (with neither: Türkiye)")
    return [
        _shared(layer("INPUT", tr("Project layer"), ANY, optional=True)),
        _shared(QgsProcessingParameterExtent("EXTENT", extent, optional=True)),
    ]


def terrain() -> list[Parameter]:
    """Heights that make the error that of the grid against the ground."""
    return [
        _shared(QgsProcessingParameterRasterLayer("DEM", tr("Elevation model (m)"), optional=True)),
        _shared(number("HEIGHT", tr("Constant height (m)"))),
        *geoid(),
    ]


def _shared(parameter: Parameter) -> Parameter:
    return with_help(parameter, shared_help(parameter.name()))
