"""The report of an adjustment."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ....core.i18n import localized, tr
from ....core.labels import parameter_labels, system_name
from ....core.network.observations import KINDS, LEVELLED
from ....core.network.readings import NetworkOptions
from ....core.network.results import AdjustedObservation, Adjustment
from ....core.network.traverses import ClosureLimits
from ....core.systems import System
from ....gis.attributes.side_fields import AngleUnit
from ....gis.crs.datum_operations import DatumOperation
from ....gis.reading.geoid_height import GeoidHeight
from ...report.markup import Markup, table, tag
from ...report.template import BLANK, proj_text, report
from ...report.verdict import Outcome, notes
from .ellipses import ErrorEllipses
from .formatting import Angles, metres, millimetres
from .grids import NetworkGrid
from .sketch import network_sketch
from .status import line_style_keys, line_styles
from .traverse_forms import traverse_forms
from .verdict import HEIGHT_KINDS, verdict_of


class RunSummary(NamedTuple):
    """What was adjusted and how, with what the log had said by then."""

    book_name: str
    grid: NetworkGrid
    options: NetworkOptions
    limits: ClosureLimits
    unit: AngleUnit
    geoid: GeoidHeight | None  # None where nothing is reduced
    operations: list[DatumOperation]  # of the known points, where their positions have a part
    information: list[str]
    warnings: list[str]


def adjustment_page(run: RunSummary, result: Adjustment, ellipses: ErrorEllipses) -> str:
    """The report as one HTML page."""
    angles = Angles(run.unit)
    body = [
        *network_sketch(result, ellipses),
        *(_levelled_points(result) if _is_levelling(result) else _adjusted_points(result, angles)),
        *_known_points(run, result),
        *_checks(result),
        *traverse_forms(result.traverses, run.grid.known, run.limits, angles),
        *_observations(result, angles),
    ]
    return report(
        tr("Network adjustment"),
        verdict_of(result, run.operations, run.warnings),
        inputs=_settings(run, result, angles),
        body=body,
        last_section=[tag("h2", tr("Notes of the run")), notes(run.information)],
    )


def _is_levelling(result: Adjustment) -> bool:
    """Whether there is nothing else, so that no system and no total station had a part."""
    return all(one.kind == KINDS[LEVELLED] for one in result.observations)


def _definition(system: System) -> Iterator[tuple[str, str]]:
    """The system's parameters, which are enough to set it up again elsewhere."""
    yield tr("Projection"), system_name(f"{system.datum.name} / {system.mapping.title}")
    for key, label in {**parameter_labels(), "alpha": "α (°)", "gamma": "γ (°)"}.items():
        if (value := getattr(system, key)) is not None:
            yield label, localized(value, ".15g")
    yield "PROJ", proj_text(system.to_proj())


def _kind_of_heights(geoid: GeoidHeight | None, result: Adjustment) -> str:
    """Whether the heights were taken as orthometric or ellipsoidal, and by which geoid."""
    if _is_levelling(result):
        return tr("Taken as orthometric. No geoid is used, and no orthometric correction is made.")
    if geoid is None:
        return tr("Of the known points' kind, orthometric or ellipsoidal. No geoid is used.")
    if geoid.source == 0:
        return tr("Taken as ellipsoidal. No geoid height is added.")
    return f"{tr('Taken as orthometric.')} {geoid.description()}"


def _settings(run: RunSummary, result: Adjustment, angles: Angles) -> Iterator[tuple[str, str]]:
    options, accuracy = run.options, run.options.accuracy
    known = sum(point.is_known for point in result.points.values())
    yield tr("Surveyed by"), BLANK
    yield tr("Observations"), run.book_name
    if _is_levelling(result):
        yield tr("Known points"), run.grid.layer
    else:
        yield tr("Known points"), ": ".join(filter(None, (run.grid.layer, run.grid.layer_crs)))
        yield tr("System"), run.grid.name
        yield from _definition(run.grid.system) if run.grid.system else ()
    yield tr("Heights"), _kind_of_heights(run.geoid, result)
    held = (
        tr("Known points have standard deviations")
        if options.control_sigmas
        else tr("Known points held fixed")
    )
    yield tr("Adjustment"), tr("Free adjustment") if options.free else held
    yield (
        tr("Size of the network"),
        tr(
            "{known} known and {new} new points; {plane} observations of position and {heights} of "
            "height",
            known=known,
            new=len(result.points) - known,
            plane=result.plane.count,
            heights=result.heights.count if result.heights else 0,
        ),
    )
    if any(one.kind == KINDS[LEVELLED] for one in result.observations):
        yield tr("Accuracy of levelling (mm over 1 km)"), millimetres(accuracy.levelling)
    if _is_levelling(result):
        return
    yield (
        tr("Stated accuracy"),
        tr(
            "Direction {direction}; zenith angle {zenith}; distance {distance} mm + {ppm} ppm; "
            "centring {centring} mm; instrument and target heights {height} mm",
            direction=f"{angles.small(accuracy.direction)} {angles.small_unit}",
            zenith=f"{angles.small(accuracy.zenith)} {angles.small_unit}",
            distance=millimetres(accuracy.distance),
            ppm=localized(accuracy.ppm),
            centring=millimetres(accuracy.centring),
            height=millimetres(accuracy.height),
        ),
    )
    yield tr("Coefficient of refraction"), localized(options.refraction)
    if options.site_height is not None:
        yield tr("Constant height (m)"), localized(options.site_height)


def _coordinate_titles() -> list[str]:
    return [tr("Point"), tr("East (Y, sağa) (m)"), tr("North (X, yukarı) (m)"), tr("Height (m)")]


def _adjusted_points(result: Adjustment, angles: Angles) -> Iterator[Markup]:
    """The table of the new points, and of the known ones that were adjusted too."""
    titles = [
        *_coordinate_titles(),
        *(f"σ {axis} (mm)" for axis in (tr("east"), tr("north"), tr("height"))),
        "a (mm)",
        "b (mm)",
        f"θ ({angles.unit})",
    ]
    rows = [
        [
            point.name if point.is_checked else f"{point.name} *",
            *map(metres, (point.east, point.north, point.height)),
            *map(millimetres, (point.sd_east, point.sd_north, point.sd_height)),
            *map(millimetres, (point.major, point.minor)),
            angles.whole(point.bearing, decimals=1),
        ]
        for point in result.points.values()
        if not point.is_known or point.major > 0 or point.sd_height > 0
    ]
    yield tag("h2", tr("Adjusted points"))
    yield table(titles, rows, text_columns=1)
    yield tag(
        "p",
        tr(
            "a and b are the semi-axes of the standard ellipse, and θ is the bearing of a. Times "
            "{factor} they give the 95% ellipse. All are scaled by σ₀, where there is one, but "
            "repeated sets do not lessen the share of centring. A point marked * rests on an "
            "observation that nothing checks.",
            factor=localized(result.ellipse_factor, ".2f"),
        ),
    )


def _levelled_points(result: Adjustment) -> Iterator[Markup]:
    """The table of the adjusted points, where there are only heights."""
    rows = [
        [
            point.name if point.is_checked else f"{point.name} *",
            metres(point.height),
            millimetres(point.sd_height),
        ]
        for point in result.points.values()
        if not point.is_known or point.sd_height > 0
    ]
    yield tag("h2", tr("Adjusted points"))
    yield table([tr("Point"), tr("Height (m)"), "σ (mm)"], rows, text_columns=1)


def _known_points(run: RunSummary, result: Adjustment) -> Iterator[Markup]:
    """The table of the known points as given, with their shifts where they are not held."""
    sigmas = run.options.control_sigmas or {}
    axes = (tr("east"), tr("north"), tr("height")) if run.options.free or sigmas else ()
    shown = slice(2, 3) if _is_levelling(result) else slice(0, 3)  # of the axes
    of_point, *of_axes = _coordinate_titles()
    titles = [of_point, *of_axes[shown]]
    titles += [tr("Shift, {axis} (mm)", axis=axis) for axis in axes[shown]]
    titles += [f"σ {axis} (mm)" for axis in axes[shown] if sigmas]
    rows = [
        [
            name,
            *map(metres, run.grid.known[name][shown]),
            *map(millimetres, [*point.shift[: len(axes)][shown], *sigmas.get(name, ())[shown]]),
        ]
        for name, point in result.points.items()
        if name in run.grid.known
    ]
    yield tag("h2", tr("Known points"))
    yield table(titles, rows, text_columns=1)


def _checks(result: Adjustment) -> Iterator[Markup]:
    """The table of the new points that fall on the mark of another."""
    if result.checks:
        axes = tr("east"), tr("north"), tr("height")
        titles = [tr("Point"), tr("On the mark of"), *(f"Δ {axis} (mm)" for axis in axes)]
        rows = [[name, other, *map(millimetres, rest)] for name, other, *rest in result.checks]
        yield tag("h2", tr("Check shots"))
        yield table(titles, rows, text_columns=2)


def _observations(result: Adjustment, angles: Angles) -> Iterator[Markup]:
    """A table for each kind of observation."""
    yield tag("h2", tr("Tested observations"))
    faces = [] if _is_levelling(result) else [tr("Two faces count as one observation, their mean.")]
    tests = tr(
        "A residual is adjusted less observed. The test value is the residual over its own "
        "standard deviation, from the stated accuracy. One with no test value is checked by "
        "nothing, or was dropped."
    )
    yield tag("p", " ".join([*faces, tests]))
    headings = (
        tr("Directions"),
        tr("Azimuths"),
        tr("Horizontal distances"),
        tr("Height differences"),
        tr("Levelled height differences"),
    )
    styles = line_styles()
    remarks = {key: Outcome.FAILED.mark(styles[key].label) for key in ("fails", "suspect")}
    remarks["dropped"] = Outcome.DOUBTFUL.mark(styles["dropped"].label)
    remarked = [
        (observation, remarks.get(key, ""))
        for observation, key in zip(result.observations, line_style_keys(result))
    ]
    for kind, heading in zip(KINDS, headings):
        rows = [_cells(one, remark, angles) for one, remark in remarked if one.kind == kind]
        if rows:
            titles = [title for title, _ in rows[0]]
            verdict = result.heights if kind in HEIGHT_KINDS else result.plane
            if verdict is not None and verdict.degrees_of_freedom:
                critical = localized(verdict.critical, ".2f")
                yield tag("h3", f"{heading} ({tr('critical value {value}', value=critical)})")
            else:
                yield tag("h3", heading)
            yield table(titles, ([cell for _, cell in row] for row in rows), text_columns=2)


def _cells(observation: AdjustedObservation, remark: str, angles: Angles) -> list[tuple[str, str]]:
    """An observation's row of the table, with each cell's title."""
    whole, small = (angles.whole, angles.small) if observation.is_angle else (metres, millimetres)
    unit, small_unit = (angles.unit, angles.small_unit) if observation.is_angle else ("m", "mm")
    cells = [
        (tr("Station"), observation.station),
        (tr("Target"), observation.target),
        (tr("In the book"), tag("span", ", ".join(map(str, observation.rows)), class_="wrapping")),
        (f"{tr('Observed')} ({unit})", whole(observation.observed)),
    ]
    if observation.kind not in HEIGHT_KINDS:
        cells.append((f"{tr('To the grid')} ({small_unit})", small(observation.reduction)))
    return [
        *cells,
        (f"{tr('Residual')} ({small_unit})", small(observation.residual)),
        (f"σ ({small_unit})", small(observation.sigma)),
        (tr("Redundancy"), localized(observation.redundancy, ".2f")),
        (tr("Test value"), localized(observation.normalised_residual, ".1f")),
        (tr("Remark"), remark),
    ]
