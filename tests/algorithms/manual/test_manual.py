import re
from html import unescape
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from tekdilim.algorithms.manual.markdown import Markdown
from tekdilim.algorithms.manual.pages import ROOT, help_url, write_manual


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("## Stake-out, `T − t`", '<h2 id="stake-out-t--t">Stake-out, <code>T − t</code></h2>'),
        ("a *b* **c\nd** 2 * 3 <i>", "<p>a <em>b</em> <strong>c\nd</strong> 2 * 3 &lt;i&gt;</p>"),
        ("`a_*` and `b_*`", "<p><code>a_*</code> and <code>b_*</code></p>"),
        ("```sh\n# a\n\n| b\n```\nc", "<pre># a\n\n| b\n</pre><p>c</p>"),
        ("[`a`](b) ![c](d)", '<p><a href="B"><code>a</code></a> <img src="D" alt="c"></p>'),
        (
            "x:\n1. a\n   b\n   - c\n2. d\n\ne",
            "<p>x:</p><ol><li><p>a\nb</p><ul><li><p>c</p></li></ul></li><li><p>d</p></li></ol>"
            "<p>e</p>",
        ),
        (
            "| | n |\n|---|--:|\n| a \\| b | 1 |",
            '<table><tr><th class="text"></th><th class="number">n</th></tr>'
            '<tr><td class="text">a | b</td><td class="number">1</td></tr></table>',
        ),
    ],
)
def test_markdown_becomes_html(text, html):
    assert "".join(Markdown(str.upper).blocks(text)) == html


def test_every_page_keeps_its_words_pictures_and_links(tmp_path):
    write_manual(tmp_path)
    for source in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        page = (tmp_path / source.relative_to(ROOT)).with_suffix(".html")
        html = page.read_text(encoding="utf-8")
        prose = re.sub(r"\]\(\S+\)|```\w+", "", source.read_text(encoding="utf-8"))
        assert set(re.findall(r"[^\W\d]+", prose)) <= set(re.findall(r"[^\W\d]+", unescape(html)))
        for path, heading in re.findall(r'(?:src|href)="([^":#]*)(?:#([^"]*))?"', html):
            target = page.parent / path if path else page
            assert target.is_file(), (source.name, path)
            assert not heading or f'id="{heading}"' in target.read_text(), (source.name, heading)


def test_help_leads_to_its_heading_without_a_fragment_that_windows_would_drop():
    address = urlparse(help_url("reductions#areas"))
    door = Path(url2pathname(address.path))
    assert (address.scheme, address.fragment) == ("file", "")
    assert 'content="0; url=docs/en/reference/reductions.html#areas"' in door.read_text()
    assert 'id="areas"' in (door.parent / "docs/en/reference/reductions.html").read_text()
