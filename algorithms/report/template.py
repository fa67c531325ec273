"""The frame of every report: one printable page, in the user's language."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime

from qgis.core import Qgis

from ...core.i18n import language, tr
from ...gis.resources import RESOURCES, plugin_version
from .markup import Markup, tag
from .verdict import Outcome, Verdict

BLANK = tag("span", class_="blank")  # to be filled in by hand


def report(
    title: str,
    verdict: Verdict,
    *,
    inputs: Iterable[tuple[str, object]],
    body: Iterable[Markup],
    last_section: Iterable[Markup],
) -> str:
    """A whole document. Write it as UTF-8, and its figures with ``localized``.

    ``last_section`` is printed on one sheet with the signatures, so it should be short.
    """
    now = datetime.now().astimezone().isoformat(" ", "minutes")
    when, program = f"{now[:16]} (UTC{now[16:]})", f"Tek Dilim {plugin_version()}"
    origin = tr(
        "Computed on {when} with {program}, in QGIS {version}.",
        when=when,
        program=program,
        version=Qgis.version().partition("-")[0],
    )
    parts = [
        tag("h1", title),
        tag("p", origin, class_="origin"),
        verdict.banner(),
        *verdict.grounds(),
        tag("h2", tr("Input and settings")),
        _facts([(tr("Name of the job"), BLANK), *inputs]),
        *body,
        tag("section", *last_section, verdict.banner(), _signatures(), class_="closing"),
    ]
    failure = verdict.headline if verdict.outcome is Outcome.FAILED else ""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        Markup('<meta name="viewport" content="width=device-width">'),
        tag("title", title),
        tag("style", Markup((RESOURCES / "styles" / "report.css").read_text(encoding="utf-8"))),
        _margins(footer=f"{title} · {when} · {program}", header=failure),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', *parts), lang=language())}\n"


def proj_text(definition: str) -> Markup:
    """A PROJ string, whose lines end only between its parameters."""
    words = (tag("span", word) for word in definition.split())
    return tag("code", Markup(" ".join(words)), class_="proj")


def _facts(rows: Iterable[tuple[str, object]]) -> Markup:
    lines = (tag("tr", tag("th", name), tag("td", value)) for name, value in rows)
    return tag("table", *lines, class_="facts")


def _signatures() -> Markup:
    titles = "", tr("Name and title"), tr("Date"), tr("Signature")
    head = tag("tr", *(tag("th", title) for title in titles))
    rows = (
        tag("tr", tag("th", role), *[tag("td")] * 3)
        for role in (tr("Computed by"), tr("Checked by"))
    )
    return tag("table", tag("thead", head), tag("tbody", *rows), class_="signatures")


def _margins(footer: str, header: str) -> Markup:
    """The texts that every printed sheet repeats. report.css adds its number."""
    boxes = (
        f"@{place} {{ content: {_css_string(text)}; }}"
        for place, text in (("bottom-left", footer), ("top-right", header))
    )
    return tag("style", Markup(f"@page {{ {' '.join(boxes)} }}"))


def _css_string(text: str) -> str:
    """Quoted, and escaped so that a layer's name can end neither the string nor the style."""
    escaped = (one if one.isalnum() or one == " " else f"\\{ord(one):x} " for one in text)
    return f'"{"".join(escaped)}"'
