"""What users keep: systems saved in their profile, and a project's chosen system.

Both formats are a promise. Whatever a release has written, every later one must read.
"""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsProject, QgsSettings

from ..core.area_of_use import Area
from ..core.datum import find_datum
from ..core.errors import TekDilimError
from ..core.i18n import tr
from ..core.presets import system
from ..core.projections.base import ObliqueParameters, Parameters
from ..core.systems import System
from ..core.wkt.reader import system_from_wkt
from .crs.parsing import with_epsg_code
from .crs.systems import Crs, CrsInfo, crs_of, register, same_grid
from .project_entry import ENTRY
from .run_log import RunLog

_GROUP = "tekdilim/systems"
# Each system is written in the oldest version that holds it, so that older releases can read it.
_VERSIONS = {Parameters: 1, ObliqueParameters: 2}


def save_system(chosen: System) -> None:
    """Keep a system under its name. Each has its own key, so damage to one spares the rest."""
    record = {
        "version": _VERSIONS[type(chosen.parameters)],
        "name": chosen.name,
        "projection": chosen.projection,
        "datum": chosen.datum.name,
        "parameters": chosen.parameters._asdict(),
        "area": chosen.area,
    }
    QgsSettings().setValue(_key(chosen.name), json.dumps(record))


def check_name_is_free(chosen: System) -> None:
    """Refuse a name under which a different system is saved."""
    if any(other.name == chosen.name and other != chosen for other in saved_systems(RunLog())):
        raise TekDilimError(
            tr(
                "Another system is saved as {name}. Delete it, or choose another name.",
                name=chosen.name,
            )
        )


def forget_system(name: str) -> None:
    QgsSettings().remove(_key(name))


def saved_systems(log: RunLog) -> list[System]:
    """The saved systems, by name. One that cannot be read is reported and left as it is."""
    settings, systems = QgsSettings(), []
    settings.beginGroup(_GROUP)
    for key in settings.childKeys():
        try:
            systems.append(_from_record(json.loads(settings.value(key))))
        except (ValueError, TypeError, LookupError, RecursionError):
            log.warn(
                tr(
                    "A saved system is damaged, or is from a newer version. It is left in the "
                    "settings as {key}.",
                    key=f"{_GROUP}/{key}",
                )
            )
    return sorted(systems, key=lambda saved: saved.name.casefold())


def choose_for(project: QgsProject, chosen: System) -> None:
    """Store the choice as WKT, which any program can read."""
    project.writeEntry(*ENTRY, chosen.to_wkt())


def use_in(project: QgsProject, chosen: System) -> None:
    """Make a system both the project's choice and its CRS."""
    crs = crs_in_project(project, chosen)
    if not crs.authid().startswith("EPSG:"):
        crs = register(chosen)  # or the status bar says "Unknown CRS"
    choose_for(project, chosen)
    project.setCrs(crs)


def choice_of(project: QgsProject, log: RunLog) -> System | None:
    """The system chosen for a project, if there is one."""
    wkt = project.readEntry(*ENTRY)[0]
    try:
        return system_from_wkt(wkt) if wkt else None
    except TekDilimError:
        log.warn(tr("The system stored in the project is damaged. Choose it again."))
        return None


def working_system(project: QgsProject, log: RunLog) -> System:
    """The project's chosen system; else its CRS, if that is a system; else TUTM."""
    own = CrsInfo.of(project.crs()).system if project.crs().isValid() else None
    return choice_of(project, log) or own or system("tutm")


def crs_in_project(project: QgsProject, chosen: System) -> Crs:
    """A system's CRS, under its EPSG code if it is the project's CRS or a Turkish zone."""
    crs, own = crs_of(chosen), project.crs()
    return own if own.authid().startswith("EPSG:") and same_grid(own, crs) else with_epsg_code(crs)


def _key(name: str) -> str:
    return f"{_GROUP}/{name.encode().hex()}"  # keys cannot hold slashes, and may ignore case


def _from_record(record: dict) -> System:
    takes: Any = {version: kind for kind, version in _VERSIONS.items()}[record["version"]]
    area = None
    if record["area"] is not None:
        area = Area(str(record["area"][0]), *map(float, record["area"][1:]))
    datum, name = find_datum(record["datum"]), str(record["name"])
    values = takes(**record["parameters"])._asdict()
    return System(record["projection"], datum, name=name, area=area, **values)
