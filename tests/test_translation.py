import ast
import json
import re
import string
from pathlib import Path

import pytest
from qgis.core import QgsApplication

from tekdilim.core import ParameterError, system
from tekdilim.core.i18n import CATALOGUES, use_language

ROOT = Path(__file__).parent.parent
SOURCES = [
    path
    for folder in ("core", "gis", "algorithms", "ui")
    for path in sorted((ROOT / folder).rglob("*.py"))
]
CALLS = [
    (path, node)
    for path in SOURCES
    for node in ast.walk(ast.parse(path.read_text()))
    if isinstance(node, ast.Call)
]
# Calls that put their text in front of a user.
SHOWING = re.compile(
    r".*Error|Q(Label|Action|Menu|CheckBox|PushButton|GroupBox)|Text|button|entry|announce|inform|warn|tell|_announce|show_text|report.*"
    r"|set(Text|ToolTip|WindowTitle|PlaceholderText)|add(Items?|Action|Menu|Row|Tab)|Column|column|tag"
    r"|require|QgsProcessing(Parameter|Output).*|enum|boolean|angle|number|field|layer|text|output|second_output|whole_number"
)
NEVER_SHOWN = {"AttributeError"}
SAME_IN_TURKISH = {"Tek Dilim", "Türkiye", "Netcad NCN"}


def called(node):
    return getattr(node.func, "attr", None) or getattr(node.func, "id", "")


def turkish():
    files = [json.loads(path.read_text()) for path in (CATALOGUES / "tr").glob("*.json")]
    assert sum(map(len, files)) == len({key for file in files for key in file})
    return {key: value for file in files for key, value in file.items()}


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def test_every_text_has_its_turkish_and_none_is_stale():
    texts = {ast.literal_eval(node.args[0]) for _, node in CALLS if called(node) == "tr"}
    assert sorted(texts - turkish().keys()) == []
    assert sorted(turkish().keys() - texts) == []


def test_placeholders_agree():
    assert [
        key for key, value in turkish().items() if placeholders(key) != placeholders(value)
    ] == []
    for path, node in CALLS:
        if called(node) == "tr" and all(keyword.arg for keyword in node.keywords):
            assert placeholders(node.args[0].value) == {keyword.arg for keyword in node.keywords}, (
                path,
                node.lineno,
            )


def test_no_words_reach_a_user_without_translation():
    def literals(node):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        elif not isinstance(node, (ast.Call, ast.Subscript)):
            for child in ast.iter_child_nodes(node):
                yield from literals(child)

    bare = [
        (path.name, text)
        for path, node in CALLS
        if SHOWING.fullmatch(called(node)) and called(node) not in NEVER_SHOWN
        for argument in node.args
        for text in literals(argument)
        if re.search(r"\b[A-Z][a-z]{2,}|[a-z]{3,} [a-z]{2,}", text)
        and text not in SAME_IN_TURKISH
        and "*." not in text
    ]
    assert bare == []


def test_messages_and_algorithms_follow_the_locale():
    use_language("tr_TR")
    try:
        with pytest.raises(ParameterError, match="pozitif"):
            system("tutm", k_0=0)
        lines = QgsApplication.processingRegistry().createAlgorithmById("tekdilim:reducelines")
        assert "indirge" in lines.displayName()
        assert "semt" in lines.shortHelpString()
    finally:
        use_language("en")
