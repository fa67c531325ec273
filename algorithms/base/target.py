"""Which system a run is in. One rule holds in dialogs, batches, models and scripts.

TARGET_CRS comes first. Without it, SYSTEM names the project's system, or a preset that DATUM and
the projection's parameters may change.
"""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsProject

from ...core.advice import advised
from ...core.datum import DATUMS, Datum
from ...core.errors import ParameterError, TekDilimError
from ...core.i18n import tr
from ...core.labels import DATUM_NAMES, parameter_labels, system_name
from ...core.presets import PRESETS, plausible_scale, system
from ...core.setting_names import quoted_label, setting_name
from ...core.systems import System
from ...gis.crs.systems import Crs, CrsInfo, crs_of, name_of, same_grid, system_of
from ...gis.run_log import RunLog
from ...gis.settings import choice_of, crs_in_project
from .parameters import FROM_TARGET_CRS, PROJECT_DATUM, PROJECT_SYSTEM
from .values import ParameterValues


@dataclass(frozen=True)
class Target:
    """The CRS of a run's results. It is invalid for a local grid."""

    crs: Crs
    stated_system: System | None = None

    @property
    def system(self) -> System:
        """The CRS as a system. Raises ``UnsupportedCrsError`` for one such as web Mercator."""
        return self.stated_system or system_of(self.crs)


@dataclass(frozen=True)
class ProjectSystem:
    """A project's system as it was when the run began: the chosen one, or else its CRS."""

    target: Target | None = None
    damage: str = ""  # why the stored choice cannot be read

    @classmethod
    def of(cls, project: QgsProject | None) -> ProjectSystem:
        if project is None:
            return cls()
        log, project_crs = RunLog(), project.crs()
        found = choice_of(project, log)
        if log.warnings:
            return cls(damage=log.warnings[0])
        if found is None and project_crs.isValid():
            found = CrsInfo.of(project_crs).system
        if found is None:
            return cls()
        return cls(Target(crs_in_project(project, found), found))

    def require(self) -> Target:
        if self.target is None:
            missing = tr(
                "The project has no system. Give it one under Tek Dilim ▸ “Choose a system”, or "
                "choose a preset and a datum for this run."
            )
            raise TekDilimError(self.damage or missing)
        return self.target


def read_target(values: ParameterValues, project: ProjectSystem, log: RunLog) -> Target:
    """The target that the system parameters describe. The log names it."""
    parse_crs, entry = values.crs("TARGET_CRS"), values.enum("SYSTEM")
    if parse_crs is not None:
        target = Target(parse_crs)
    elif entry == FROM_TARGET_CRS:
        raise TekDilimError(
            tr(
                "Give {setting}, or choose a preset as the system.",
                setting=setting_name("TARGET_CRS"),
            )
        )
    elif entry == PROJECT_SYSTEM:
        target = project.require()
        _refuse_changes(values, target.system)
    else:
        target = _read_preset(values, project, log)
    log.inform(tr("System: {name}", name=name_of(target.crs)))
    if parse_crs is not None:
        _log_replaced_entries(values, parse_crs, log)
    if project.target is not None and not same_grid(target.crs, project.target.crs):
        _log_other_project_system(values, target, project.target.system, log)
    return target


def read_datum(values: ParameterValues, project: ProjectSystem, log: RunLog) -> Datum:
    """The datum that DATUM names."""
    entry = values.enum("DATUM")
    if entry == PROJECT_DATUM:
        name = project.require().system.datum.name
        if name not in DATUM_NAMES:
            raise TekDilimError(
                tr(
                    "The project's datum is {name}. Choose TUREF, ED50 or WGS84 for this run.",
                    name=name,
                )
            )
    else:
        name = DATUM_NAMES[entry]
    project_datum = project.target.system.datum.name if project.target else name
    if not values.is_set("DATUM") and project_datum != name:
        log.warn(
            advised(
                tr(
                    "No datum was given, so the default, {used}, is used. The project's is {own}.",
                    used=name,
                    own=project_datum,
                ),
                tr("To choose, set {setting}.", setting=setting_name("DATUM")),
            )
        )
    return DATUMS[name]


def implausible_scale(k_0: object) -> str:
    """Why a scale factor must be a slip, as 9996 is. Empty if it need not be."""
    try:
        if isinstance(k_0, (int, float)):
            plausible_scale(k_0)
    except ParameterError as error:
        return str(error)
    return ""


def _read_preset(values: ParameterValues, project: ProjectSystem, log: RunLog) -> Target:
    changes = {name: values.number(name.upper()) for name in parameter_labels()}
    if warning := implausible_scale(changes["k_0"]):
        log.warn(advised("", warning))
    preset = list(PRESETS)[values.enum("SYSTEM")]
    chosen = system(preset, read_datum(values, project, log), name="", **changes)
    return Target(crs_of(chosen), chosen)


def _changed_parameters(values: ParameterValues) -> list[str]:
    """The labels of the projection's parameters that were filled in."""
    return [label for name, label in parameter_labels().items() if values.is_set(name.upper())]


def _named_datum(values: ParameterValues) -> str | None:
    """The datum that was chosen by its name, if one was."""
    entry = values.enum("DATUM")
    return DATUM_NAMES[entry] if values.is_set("DATUM") and entry != PROJECT_DATUM else None


def _refuse_changes(values: ParameterValues, project_system: System) -> None:
    """The project's system is used as it is, so another datum or parameter names a second one."""
    name, datum = system_name(project_system.name), _named_datum(values)
    if datum not in (None, project_system.datum.name):
        raise TekDilimError(
            tr(
                "The project's system is {name}, but the chosen datum is {datum}. For results on "
                "{datum}, choose a preset as the system, or give a target CRS. For the project's "
                "system, choose “The project's datum”.",
                name=name,
                datum=datum,
            )
        )
    if changed := _changed_parameters(values):
        raise TekDilimError(
            tr(
                "The project's system, {name}, cannot be changed for one run. Choose a preset as "
                "the system, or empty these under “Advanced Parameters”: {labels}.",
                name=name,
                labels=", ".join(map(quoted_label, changed)),
            )
        )


def _log_replaced_entries(values: ParameterValues, target_crs: Crs, log: RunLog) -> None:
    """Warn of what the target CRS replaces, unless a dialog starts on it and so nobody chose it."""
    preset = values.enum("SYSTEM")
    if values.is_set("SYSTEM") and preset < len(PRESETS):
        report = log.inform if preset == 0 else log.warn
        report(tr("The target CRS replaces the preset that was chosen as the system."))
    datum, own_datum = _named_datum(values), CrsInfo.of(target_crs).datum
    if datum is not None and (own_datum is None or own_datum.name != datum):
        report = log.inform if datum == DATUM_NAMES[0] else log.warn
        report(tr("The target CRS has its own datum, which replaces {datum}.", datum=datum))
    if changed := _changed_parameters(values):
        log.warn(
            tr(
                "The target CRS replaces these parameters: {labels}.",
                labels=", ".join(map(quoted_label, changed)),
            )
        )


def _log_other_project_system(
    values: ParameterValues, used: Target, own: System, log: RunLog
) -> None:
    if values.is_set("TARGET_CRS") or values.is_set("SYSTEM"):
        log.inform(tr("The project's system is another: {own}.", own=system_name(own.name)))
    else:
        log.warn(
            advised(
                tr(
                    "No system was given, so the default, {used}, is used. The project's is {own}.",
                    used=system_name(used.system.name),
                    own=system_name(own.name),
                ),
                tr(
                    "To choose, set {system} or {crs}.",
                    system=setting_name("SYSTEM"),
                    crs=setting_name("TARGET_CRS"),
                ),
            )
        )
