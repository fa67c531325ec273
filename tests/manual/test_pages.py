"""The Markdown of docs/: its links and pictures, its two languages, and the labels it quotes."""

import json
import re
import struct
from pathlib import Path

import pytest
from qgis.core import Qgis, QgsApplication

from tekdilim.core.i18n import CATALOGUES
from tekdilim.gis.manual import DOCS, anchor
from tekdilim.scripts import reference

ROOT = DOCS.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(DOCS.rglob("*.md"))]
ENGLISH = sorted((DOCS / "en").rglob("*.md"))


def name(page):
    return page.relative_to(ROOT).as_posix()


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def headings(page):
    return re.findall(r"(?m)^(#+) (.*)", prose(page))


def links(page):
    """Each link and picture, as its file and its heading."""
    found = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / path).resolve() if path else page, part) for path, part in found]


def in_turkish(path):
    is_english = path.is_relative_to(DOCS / "en")
    return DOCS / "tr" / path.relative_to(DOCS / "en") if is_english else path


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_and_pictures_lead_somewhere(page):
    for target, heading in links(page):
        assert target.exists(), target
        if heading:
            assert heading in [anchor(text) for _, text in headings(target)], (target, heading)


def test_every_page_and_picture_is_linked_to():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert [name(path) for path in DOCS.rglob("*.*") if path not in linked] == []


def test_both_languages_have_the_same_pages_and_pictures():
    assert set(map(in_turkish, (DOCS / "en").rglob("*.*"))) == set((DOCS / "tr").rglob("*.*"))


@pytest.mark.parametrize("page", ENGLISH, ids=name)
def test_a_page_and_its_turkish_have_the_same_parts(page):
    twin = in_turkish(page)
    assert [level for level, _ in headings(page)] == [level for level, _ in headings(twin)]
    assert {in_turkish(target) for target, _ in links(page)} == {one for one, _ in links(twin)}
    for line_start in (r"\|", r"\d+\. "):  # rows of tables, and steps
        counts = [len(re.findall(f"(?m)^{line_start}", prose(one))) for one in (page, twin)]
        assert counts[0] == counts[1], line_start


def test_the_algorithms_pages_are_those_that_the_code_gives():
    made = [*DOCS.glob("*/reference/index.md"), *DOCS.glob("*/reference/algorithms/*")]
    stored = {path: path.read_text(encoding="utf-8") for path in made}
    assert stored == reference.pages(), "Run `make reference`."


def texts_of_qgis():
    """The English and the Turkish texts in QGIS's own catalogue, a Qt .qm file."""
    data = Path(QgsApplication.i18nPath(), "qgis_tr.qm").read_bytes()
    end_tag, translation_tag, source_tag, messages_tag = 1, 3, 6, 0x69
    texts, place = {translation_tag: set(), source_tag: set()}, 16
    while data[place] != messages_tag:
        place += 5 + struct.unpack_from(">i", data, place + 1)[0]
    end = place + 5 + struct.unpack_from(">i", data, place + 1)[0]
    place += 5
    while place < end:
        tag, place = data[place], place + 1
        if tag != end_tag:
            size = max(struct.unpack_from(">i", data, place)[0], 0)
            text, place = data[place + 4 : place + 4 + size], place + 4 + size
            if tag in texts:
                texts[tag].add(text.decode("utf-16-be" if tag == translation_tag else "utf-8"))
    return {"en": texts[source_tag], "tr": texts[translation_tag]}


def bare(label):
    """Without a shortcut's mark, and without what a page may leave off the end."""
    label = " ".join(label.replace("&", "").split())
    return re.sub(r"( \([^()]*\))?( ?\{\w+\})?(…|\.\.\.|:|\.)?$", "", label)


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT < 34000, reason="the manual quotes QGIS 3.40 and later")
@pytest.mark.parametrize("language", ["en", "tr"])
def test_what_is_in_italics_stands_on_screen(language):
    ours = {}
    for path in (CATALOGUES / "tr").glob("*.json"):
        ours |= json.loads(path.read_text(encoding="utf-8"))
    texts = {*(ours if language == "en" else ours.values()), *texts_of_qgis()[language]}
    labels = {*map(bare, texts), *texts, "Tek Dilim"}
    unknown = {
        f"{name(page)}: {label}"
        for page in (DOCS / language).rglob("*.md")
        for path in re.findall(
            r"(?<![*\\])\*([^*]+)\*(?!\*)", re.sub(r"`.*?`|\*\*", "", prose(page))
        )
        for label in " ".join(path.split()).split(" ▸ ")
        if label not in labels and bare(label) not in labels
    }
    assert not unknown, "\n".join(sorted(unknown))
