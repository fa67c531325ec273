"""Expression functions: their names, arguments and help. The values are computed lazily."""

from __future__ import annotations

from html import escape
from typing import Any, NamedTuple

from qgis.core import QgsExpression, QgsExpressionContext, QgsExpressionFunction

from ...core.errors import TekDilimError
from ...core.i18n import tr

GROUP = "Tek Dilim"
PREFIX = "tekdilim_"

_DEFAULTS = {
    "system": "tutm",
    "crs": "",
    "datum": "",
    "at_end": False,
    "unit": "dms",
    "decimals": 4,
}
_PLAIN = ("geometry", "system", "crs")
_AT_HEIGHT = ("geometry", "height", "system", "crs")


class Signature(NamedTuple):
    name: str  # of the function in expression_values, and after the prefix in expressions
    arguments: tuple[str, ...]
    summary: str
    example: str


def signatures() -> list[Signature]:
    point = "make_point(29, 41), 'tutm', 'EPSG:5252'"
    return [
        Signature("east", _PLAIN, tr("A point's east (Y, sağa) in metres."), point),
        Signature("north", _PLAIN, tr("A point's north (X, yukarı) in metres."), point),
        Signature("scale", _PLAIN, tr("The point scale."), "centroid($geometry), 'lcc'"),
        Signature("convergence", _PLAIN, tr("The meridian convergence in degrees."), point),
        Signature(
            "ellipsoid_length",
            _PLAIN,
            tr("The length of a line or an outline on the ellipsoid, in metres."),
            "$geometry",
        ),
        Signature(
            "ground_length",
            _AT_HEIGHT,
            tr("The horizontal length of a line or an outline at a height, in metres."),
            "$geometry, 900 + 36",
        ),
        Signature(
            "ellipsoid_area",
            _PLAIN,
            tr("A polygon's area on the ellipsoid, in square metres."),
            "$geometry, 'EPSG:5255'",
        ),
        Signature(
            "ground_area",
            _AT_HEIGHT,
            tr("A polygon's horizontal area at a height, in square metres."),
            "$geometry, 900 + 36",
        ),
        Signature(
            "arc_to_chord",
            (*_PLAIN, "at_end"),
            tr("T − t in degrees, for the chord from a line's first point to its last."),
            "$geometry, 'double', at_end:=true",
        ),
        Signature(
            "geoid_height",
            _PLAIN,
            tr("A point's geoid height in metres, by EGM96: good to about 1 m, not for levelling."),
            point,
        ),
        Signature(
            "sheet",
            ("geometry", "scale", "crs", "datum"),
            tr("The name of a point's map sheet (pafta). A sheet owns its west and south edges."),
            "centroid($geometry), 5000, datum:='ED50'",
        ),
        Signature(
            "format_angle",
            ("degrees", "unit", "decimals"),
            tr("An angle as text."),
            "35.5, 'gon', 4",
        ),
    ]


def _argument_help() -> dict[str, str]:
    return {
        "geometry": tr("a geometry; NULL or one outside the system's domain gives NULL"),
        "system": tr(
            "a preset such as 'tutm', 'double' or 'lcc/ED50', or a CRS such as 'EPSG:5255'"
        ),
        "crs": tr("the geometry's CRS, if it is not the layer's"),
        "height": tr("ellipsoidal height in metres: orthometric height plus geoid height"),
        "scale": tr("100000, 50000, 25000, 10000, 5000, 2000, 1000 or 500"),
        "datum": tr(
            "'TUREF' or 'ED50': what the sheets are cut on, if not the geometry's own datum"
        ),
        "at_end": tr("true for the correction at the last point, looking back"),
        "degrees": tr("the angle in degrees"),
        "unit": tr("'dms', 'degrees' or 'gon'"),
        "decimals": tr("the number of decimals"),
    }


def _help(signature: Signature) -> str:
    name, meanings = PREFIX + signature.name, _argument_help()
    shown = [f"[{key}]" if key in _DEFAULTS else key for key in signature.arguments]
    rows = "".join(
        f'<tr><td class="argument">{key}</td><td>{escape(meanings[key])}</td></tr>'
        for key in signature.arguments
    )
    return (
        f'<h3>{name}</h3><div class="description"><p>{escape(signature.summary)}</p></div>'
        f"<h4>{tr('Syntax')}</h4><code>{name}({', '.join(shown)})</code><table>{rows}</table>"
        f"<h4>{tr('Example')}</h4><code>{name}({escape(signature.example)})</code>"
    )


class _Function(QgsExpressionFunction):
    def __init__(self, signature: Signature) -> None:
        arguments = [
            QgsExpressionFunction.Parameter(name, name in _DEFAULTS, _DEFAULTS.get(name))
            for name in signature.arguments
        ]
        super().__init__(PREFIX + signature.name, arguments, GROUP, _help(signature))
        self._signature = signature

    def func(
        self,
        values: list[Any],
        context: QgsExpressionContext | None,
        parent: QgsExpression,
        _node: Any,
    ) -> Any:
        from .values import evaluate

        try:
            arguments = dict(zip(self._signature.arguments, values))
            return evaluate(self._signature.name, arguments, context or QgsExpressionContext())
        except TekDilimError as error:
            parent.setEvalErrorString(str(error))
        except Exception as error:  # noqa: BLE001 (PyQt would abort a QGIS that has no window)
            parent.setEvalErrorString(repr(error))
        return None

    def usesGeometry(self, _node: Any) -> bool:
        return False  # only through its arguments, which answer for themselves

    def referencedColumns(self, _node: Any) -> set[str]:
        return set()


def register() -> list[QgsExpressionFunction]:
    """Add the functions. The caller must hold on to them until ``unregister``."""
    functions = [_Function(signature) for signature in signatures()]
    return [function for function in functions if QgsExpression.registerFunction(function)]


def unregister(functions: list[QgsExpressionFunction]) -> None:
    for function in functions:
        QgsExpression.unregisterFunction(function.name())
