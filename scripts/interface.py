"""The public interface as data. ``make interface`` records it; a test holds it to the record."""

from __future__ import annotations

import dataclasses
import inspect
import json
import pkgutil
from typing import Any

from qgis.core import QgsApplication, QgsExpression, QgsFeature, QgsGeometry, QgsVectorLayer

from .. import core
from ..gis.expressions.functions import PREFIX
from ..gis.resources import RESOURCES
from . import headless
from .run import ROOT

RECORD = ROOT / "tests" / "data" / "interface.json"


def describe() -> dict[str, Any]:
    """Lists are ordered promises, which may only grow at their end."""
    algorithms = QgsApplication.processingRegistry().providerById("tekdilim").algorithms()
    functions = [one for one in QgsExpression.Functions() if one.name().startswith(PREFIX)]
    return {
        "algorithms": {algorithm.id(): _algorithm(algorithm) for algorithm in algorithms},
        "fields": _output_fields(),
        "expressions": {
            function.name(): [
                f"{p.name()}={p.defaultValue()!r}" if p.optional() else p.name()
                for p in function.parameters()
            ]
            for function in functions
        },
        "modules": dict.fromkeys(_core_modules(), "module"),
        "core": {name: _member(getattr(core, name)) for name in core.__all__},
    }


def _core_modules() -> list[str]:
    found = pkgutil.walk_packages(core.__path__, prefix=f"{core.__name__}.")
    return [module.name for module in found]


def _algorithm(algorithm: Any) -> dict[str, Any]:
    described: dict[str, Any] = {
        f"output {o.name()}": o.type() for o in algorithm.outputDefinitions()
    }
    for parameter in algorithm.parameterDefinitions():
        optional = parameter.flags() & type(parameter).Flag.FlagOptional
        kind = f"{'optional ' if optional else ''}{parameter.type()} = {parameter.defaultValue()!r}"
        described[parameter.name()] = (
            [kind, *parameter.options()] if parameter.type() == "enum" else kind
        )
    return described


def _output_fields() -> dict[str, list[str]]:
    import processing

    def sample(wkt: str) -> QgsVectorLayer:
        layer = QgsVectorLayer(f"{wkt.split()[0]}?crs=EPSG:5252&field=name:string", "", "memory")
        feature = QgsFeature(layer.fields())
        feature.setAttributes(["A"])
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        layer.dataProvider().addFeature(feature)
        return layer

    point, area = sample("PointZ (33 40 9)"), sample("Polygon ((33 40, 34 40, 34 41, 33 40))")
    book = QgsVectorLayer("None?field=station&field=angle&field=zenith&field=slope", "", "memory")
    row = QgsFeature(book.fields())
    row.setAttributes(["A", "0", "90", "10"])
    book.dataProvider().addFeature(row)
    known = str(RESOURCES / "examples" / "known-points.geojson")
    runs: dict[str, dict[str, Any]] = {
        "mergezones": {"LAYERS": [point]},
        "importpoints": {
            "INPUT": str(ROOT / "tests" / "data" / "netcad.NCN"),
            "SOURCE_CRS": "EPSG:5254",
            "REJECTS": "memory:",
        },
        "pointfactors": {"INPUT": point},
        "reducelines": {"INPUT": area},
        "reducelines totals": {"INPUT": area, "ROWS": 1},
        "reduceareas": {"INPUT": area},
        "reduceobservations": {"INPUT": book, "POINTS": point},
        "stakeout": {"INPUT": point, "POINTS": point, "STATION": "A"},
        "convertcoordinates": {"INPUT": point, "KINDS": list(range(6))},
        "comparesystems": {"INPUT": point},
        "distortionmap": {"INPUT": point, "OUTPUT": "TEMPORARY_OUTPUT", "ISOLINES": "memory:"},
        "designsystem": {"INPUT": area, "PROJECTION": 1},
        "sheetindex": {"INPUT": point},
        "fitdatum": {"SOURCE_POINTS": known, "TARGET_POINTS": known},
        "adjustnetwork": {
            "INPUT": str(RESOURCES / "examples" / "traverse.csv"),
            "POINTS": known,
            "ANGLE_UNIT": 1,
            "ELLIPSES": "memory:",
            "OBSERVATIONS": "memory:",
        },
    }
    return {
        f"{label} {name}": result.fields().names()
        for label, parameters in runs.items()
        for name, result in processing.run(
            f"tekdilim:{label.split()[0]}", {"OUTPUT": "memory:", **parameters}
        ).items()
        if isinstance(result, QgsVectorLayer)
    }


def _member(value: Any) -> Any:
    if inspect.isclass(value):
        ours = [base for base in value.__mro__ if base.__module__.startswith(core.__name__)]
        names = {
            name
            for base in ours
            for name in vars(base)
            if not name.startswith("_") or name == "__init__"
        }
        if dataclasses.is_dataclass(value):
            names -= {field.name for field in dataclasses.fields(value)}
        return {name: _member(getattr(value, name)) for name in sorted(names)}
    if inspect.isfunction(value) or inspect.ismethod(value):
        signature = inspect.signature(value).parameters.values()
        plain = (int, float, str, type(None))
        return [
            f"{p.name}={p.default!r}" if isinstance(p.default, plain) else p.name for p in signature
        ]
    return list(value) if isinstance(value, dict) else "value"


def main() -> None:
    headless.start()
    RECORD.write_text(
        json.dumps(describe(), indent=1, sort_keys=True, ensure_ascii=False) + "\n",
        encoding="utf-8",
    )
