"""The manual as the Help buttons show it."""

import re
from html import unescape
from pathlib import Path

import pytest
from languages import in_turkish
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QUrl

from tekdilim.algorithms.provider import ALGORITHMS
from tekdilim.gis import manual
from tekdilim.gis.manual import DOCS, help_url, write_manual

SOURCES = sorted(DOCS.rglob("*.md"))


def opened(address):
    url = QUrl(address)
    assert (url.scheme(), url.fragment()) == ("file", "")  # Windows would drop a fragment
    return Path(url.toLocalFile()).read_text(encoding="utf-8")


def words(text):
    return set(re.findall(r"[^\W_]+", text))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kılavuz #1")
    write_manual(folder)
    return {source: (folder / source.relative_to(DOCS)).with_suffix(".html") for source in SOURCES}


def test_every_page_keeps_its_words_and_shows_no_markdown(written):
    for source, page in written.items():
        markdown, html = source.read_text(encoding="utf-8"), page.read_text(encoding="utf-8")
        shown = unescape(re.sub(r"<[^>]*>", "", html))
        prose = re.sub(
            r"!\[.*?\]|\]\(\S+\)|\(\S+\.(svg|png)\)|```\w+|(?m:^ *\d+\. )", " ", markdown
        )
        assert words(re.sub("[*`]", "", prose)) - words(shown) == set(), source
        assert not re.search(r"```|\]\(\S+\.md|\|---", shown), source
        assert html.count("<table>") == len(re.findall(r"(?m)^\|[-:|]+\|$", markdown)), source
        assert html.count("<pre>") == markdown.count("```") / 2, source


def test_italics_and_bold_survive_wherever_they_stand(written):
    for source, page in written.items():
        markdown, html = source.read_text(encoding="utf-8"), page.read_text(encoding="utf-8")
        for mark, style in ((r"\*\*", "font-weight"), (r"\*", "font-style")):
            styled = unescape(" ".join(re.findall(rf"<span[^>]*{style}[^>]*>([^<]*)", html)))
            marked = re.findall(rf"(?<![\w*\\]){mark}(\w+)", markdown)
            assert set(marked) - words(styled) == set(), source


def test_every_link_and_picture_works_without_a_network(written):
    for source, page in written.items():
        for address in re.findall(r'(?:src|href)="([^"]*)"', page.read_text(encoding="utf-8")):
            url = QUrl(page.as_uri()).resolved(QUrl(address))
            target = Path(url.toLocalFile())
            assert url.isLocalFile(), (source, address)
            assert target.exists(), (source, address)
            if url.hasFragment():
                assert f'id="{url.fragment()}"' in target.read_text("utf-8"), (source, address)


@pytest.mark.parametrize("key", [algorithm.key for algorithm in ALGORITHMS])
def test_an_algorithms_help_is_its_own_page_in_the_language_of_qgis(key):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"tekdilim:{key}")
    assert f"<title>{algorithm.displayName()}</title>" in unescape(opened(algorithm.helpUrl()))
    with in_turkish():
        page = unescape(opened(algorithm.helpUrl()))
        assert f"<title>{algorithm.displayName()}</title>" in page
        assert 'lang="tr"' in page
        assert 'href="../../guide/index.html">Kılavuz<' in page


def test_a_disk_that_takes_no_page_leaves_the_markdown(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(manual, "_written_manual", lambda _: write_manual(tmp_path / "file"))
    assert help_url("guide/index") == (DOCS / "en" / "guide" / "index.md").as_uri()
