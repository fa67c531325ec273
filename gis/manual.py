"""The manual in docs/ as pages for a browser, which the Help buttons open.

Qt reads the Markdown when the pages are first wanted, so a plain copy of the repository has its
Help too.
"""

from __future__ import annotations

import os
import re
from functools import cache
from html import escape, unescape
from pathlib import Path
from uuid import uuid4

from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtGui import QTextCharFormat, QTextCursor, QTextDocument, QTextFormat

from ..core.i18n import language, tr
from .resources import RESOURCES

DOCS = RESOURCES.parent / "docs"
_STYLE = RESOURCES / "styles" / "manual.css"
_PAGE = """<!DOCTYPE html>
<html lang="{language}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<link rel="stylesheet" href="{style}"><title>{title}</title></head>
<body><nav>{links}</nav>{body}</body></html>
"""


def help_url(page: str) -> str:
    """The address of a page in the user's language, such as ``guide/measure``.

    It cannot name a heading, since Windows drops that part of a file's address.
    """
    source = DOCS / language() / f"{page}.md"
    try:
        return _html_path(_written_manual(language()), source).as_uri()
    except OSError:  # a full disk must not keep a dialog from opening
        return source.as_uri()


@cache
def _written_manual(code: str) -> Path:
    """The folder is new with each load of the plugin, so that an upgrade shows."""
    folder = Path(QgsProcessingUtils.tempFolder(), f"tekdilim-manual-{code}-{uuid4().hex[:8]}")
    write_manual(folder)
    return folder


def write_manual(folder: Path) -> None:
    """Write every page, laid out as in docs/. Pictures and the style stay in the plugin."""
    for source in DOCS.rglob("*.md"):
        target = _html_path(folder, source)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(_page(source), encoding="utf-8")


def anchor(heading: str) -> str:
    """A heading's name in a link, as GitHub spells it."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def _html_path(folder: Path, source: Path) -> Path:
    return (folder / source.relative_to(DOCS)).with_suffix(".html")


def _page(source: Path) -> str:
    markdown = source.read_text(encoding="utf-8")
    page = _PAGE.format(
        language="tr" if source.is_relative_to(DOCS / "tr") else "en",
        style=_STYLE.as_uri(),
        title=escape(markdown.partition("\n")[0].lstrip("# ")),
        links=_navigation(source),
        body=re.sub(r"<(h\d)>(.*?)</\1>", _with_anchor, _read_markdown(markdown)),
    )
    return re.sub(
        r'(<a href|<img src)="([^"]*)"',
        lambda link: f'{link[1]}="{_locate(link[2], source)}"',
        page,
    )


def _navigation(source: Path) -> str:
    links = []
    for part, label in (("guide", tr("Guide")), ("reference", tr("Reference"))):
        index = os.path.relpath(DOCS / language() / part / "index.md", source.parent)
        links.append(f'<a href="{Path(index).as_posix()}">{escape(label)}</a>')
    return f"<b>Tek Dilim</b>{''.join(links)}"


def _read_markdown(markdown: str) -> str:
    """The HTML of a page's body, without the margins, sizes and colours that Qt fixes."""
    document = QTextDocument()
    document.setMarkdown(markdown)
    _prepare_blocks(document)
    body = re.split(r"</?body[^>]*>", document.toHtml())[1]
    body = re.sub(r'<p style="[^"]*margin-left:40px[^"]*">', '<p class="quote">', body)
    body = re.sub(r'<(p|pre|h\d|ul|ol|li)( align="\w+")? style="[^"]*"', r"<\1\2", body)
    body = re.sub(r"<table[^>]*>", "<table>", body)
    body = re.sub(r" (?:font-size|color):[^;\"<>]+;", "", body)
    return re.sub(r"(?:<br />)?</pre>\n<pre>", "\n", body)


def _prepare_blocks(document: QTextDocument) -> None:
    """Set what Qt needs to write code and lists as they were read."""
    block = document.begin()
    while block.isValid():
        form = block.blockFormat()
        if form.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            form.setNonBreakableLines(True)  # which makes it <pre>
            QTextCursor(block).setBlockFormat(form)
        elif block.textList():  # or the style of an item's first word would be the item's own
            QTextCursor(block).setBlockCharFormat(QTextCharFormat())
        block = block.next()


def _with_anchor(heading: re.Match[str]) -> str:
    name, inner = heading.groups()
    words = unescape(re.sub(r"<[^>]*>", "", inner))
    return f'<{name} id="{anchor(words)}">{inner}</{name}>'


def _locate(address: str, source: Path) -> str:
    """Where a link or a picture of a Markdown page leads from its HTML twin."""
    path, mark, heading = address.partition("#")
    if not path or ":" in path:
        return address
    target = Path(os.path.normpath(source.parent / path))
    if target.suffix == ".md" and target.is_relative_to(DOCS):
        return f"{path.removesuffix('.md')}.html{mark}{heading}"
    return target.as_uri()
