"""The frame of every report: one printable page, in the user's language."""

from __future__ import annotations

from collections.abc import Iterable

from ...core import i18n
from ...gis.resources import RESOURCES
from .markup import Markup, tag


def report(title: str, body: Iterable[Markup]) -> str:
    """A whole document under its heading. Write it as UTF-8, and its figures with ``localized``."""
    return page(title, [tag("h1", title), *body])


def page(
    title: str, body: Iterable[Markup], language: str = "", head: Iterable[Markup] = ()
) -> str:
    """A whole document with its style inside it. ``language`` is the user's unless given."""
    style = Markup((RESOURCES / "styles" / "report.css").read_text(encoding="utf-8"))
    top = tag(
        "head",
        tag("meta", charset="utf-8"),
        Markup('<meta name="viewport" content="width=device-width">'),
        *head,
        tag("title", title),
        tag("style", style),
    )
    whole = tag("html", top, tag("body", *body), lang=language or i18n.language())
    return f"<!DOCTYPE html>\n{whole}\n"


def facts(rows: Iterable[tuple[str, object]]) -> Markup:
    """Named values, such as a run's inputs and settings."""
    lines = (tag("tr", tag("th", name), tag("td", value)) for name, value in rows)
    return tag("table", *lines, class_="facts")


def conclusion(sentences: Iterable[str]) -> Markup:
    """What the reader must not miss, in a box."""
    return tag("div", *(tag("p", sentence) for sentence in sentences), class_="advice")
