"""The reference's index and each algorithm's page, in every language, made from the code."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterDefinition as Parameter

from ..algorithms.provider import ALGORITHMS
from ..core import i18n
from ..gis.manual import DOCS
from . import headless

LANGUAGES = ("en", "tr")

# The pages that are written by hand, in the index's order.
TOPICS = {
    "systems": ("systems", "choosing", "reductions", "geoid", "sheets"),
    "data": ("projects", "datum-fits", "layers", "multi-zone", "rasters", "drawings"),
    "lists": ("point-lists", "exporting", "field-books", "instruments", "networks"),
    "tools": ("windows", "calculator", "processing", "expressions"),
}

# The pages that tell more of each algorithm, the guide's first.
SEE_ALSO = {
    "reproject": ("guide/move-a-project", "reference/layers"),
    "reprojectraster": ("guide/move-a-project", "reference/rasters"),
    "mergezones": ("reference/multi-zone", "reference/layers"),
    "mergethreezones": ("reference/multi-zone",),
    "importpoints": ("guide/import-a-list", "reference/point-lists"),
    "exportpoints": ("reference/exporting",),
    "convertcoordinates": ("reference/reductions", "reference/geoid"),
    "convertdrawing": ("guide/move-a-drawing", "reference/drawings"),
    "sheetindex": ("reference/sheets",),
    "fitdatum": ("guide/fit-a-datum", "reference/datum-fits"),
    "pointfactors": ("guide/why-reductions", "reference/reductions"),
    "reducelines": ("guide/why-reductions", "reference/reductions"),
    "reduceareas": ("guide/why-reductions", "reference/reductions"),
    "reduceobservations": ("reference/field-books", "reference/reductions"),
    "stakeout": ("reference/reductions",),
    "adjustnetwork": ("guide/adjust-a-traverse", "reference/networks", "reference/field-books"),
    "comparesystems": ("guide/choose-a-system", "reference/choosing"),
    "distortionmap": ("guide/choose-a-system", "reference/choosing"),
    "designsystem": ("guide/choose-a-system", "reference/choosing"),
}

# The pages' own words, in the order of LANGUAGES.
_WORDS = {
    "title": ("Reference", "Başvuru"),
    "purpose": (
        "These pages hold the formats, the methods, the limits and the rules for bad input. "
        "To learn a task step by step, start with [the guide](../guide/index.md).",
        "Bu sayfalarda dosya biçimleri, yöntemler, sınırlar ve hatalı girdi kuralları yer alır. "
        "Bir işi adım adım öğrenmek için [kılavuzdan](../guide/index.md) başlayın.",
    ),
    "systems": ("Systems and reductions", "Sistemler ve indirgemeler"),
    "data": ("Moving data", "Veri dönüştürme"),
    "lists": ("Lists and observations", "Listeler ve ölçüler"),
    "tools": ("Windows, Processing and expressions", "Pencereler, araçlar ve ifadeler"),
    "algorithms": ("The parameters of each algorithm", "Araçların parametreleri"),
    "place": (
        "It is under *Plugins ▸ Tek Dilim ▸ {group}*, and in the toolbox. Scripts call it `{id}`.",
        "*Eklentiler ▸ Tek Dilim ▸ {group}* menüsünde ve araç kutusundadır. "
        "Betiklerdeki adı: `{id}`.",
    ),
    "see also": ("See also: {links}.", "Ayrıca bakın: {links}."),
    "parameters": ("Parameters", "Parametreler"),
    "advanced": ("Advanced parameters", "Gelişmiş parametreler"),
    "outputs": ("Outputs", "Çıktılar"),
    "head": (
        "Label | Name | Type | Default | Description",
        "Etiket | Ad | Tür | Varsayılan | Açıklama",
    ),
    "required": ("Required", "Zorunlu"),
    "empty": ("Empty", "Boş"),
    "not written": ("Not written", "Yazılmaz"),
    "temporary": ("Temporary", "Geçici"),
    "differs": ("{dialog}; in scripts: {script}", "{dialog}; betiklerde: {script}"),
    "project": ("The project's; in scripts: {script}", "Projeninki; betiklerde: {script}"),
    "last used": (
        "The last one used; in scripts: {script}",
        "Son kullanılan; betiklerde: {script}",
    ),
    "first fit": (
        "Yes for a project's first fit; in scripts: {script}",
        "Projenin ilk dönüşümünde evet; betiklerde: {script}",
    ),
    "value": ("A value for models and scripts.", "Modeller ve betikler için bir değer."),
    "entries": ("Entries: {entries}.", "Seçenekler: {entries}."),
    "True": ("Yes", "Evet"),
    "False": ("No", "Hayır"),
}
_TYPES = {
    "boolean": ("Yes or no", "Evet ya da hayır"),
    "crs": ("CRS", "KRS"),
    "enum": ("Choice", "Seçim"),
    "extent": ("Extent", "Kapsam"),
    "field": ("Field", "Öznitelik alanı"),
    "file": ("File", "Dosya"),
    "fileDestination": ("File", "Dosya"),
    "multilayer": ("Layers", "Katmanlar"),
    "number": ("Number", "Sayı"),
    "raster": ("Raster", "Raster"),
    "rasterDestination": ("Raster", "Raster"),
    "sink": ("Layer", "Katman"),
    "source": ("Layer", "Katman"),
    "vector": ("Layer", "Katman"),
    "string": ("Text", "Metin"),
    "outputNumber": ("Number", "Sayı"),
    "outputString": ("Text", "Metin"),
}
# What dialogs start on depends on the project or the user: see algorithms/base/dialog_defaults.py.
_FOLLOWS = {
    "SYSTEM": "project",
    "DATUM": "project",
    "ANGLE_UNIT": "last used",
    "SET_AS_PROJECT_FIT": "first fit",
}


def pages() -> dict[Path, str]:
    """Every page by its path, as the present code gives it."""
    made, before = {}, i18n.language()
    try:
        for language in LANGUAGES:
            i18n.use_language(language)
            folder, algorithms = DOCS / language / "reference", [kind() for kind in ALGORITHMS]
            for algorithm in algorithms:
                algorithm.initAlgorithm()
                path = folder / "algorithms" / f"{algorithm.name()}.md"
                made[path] = _joined(_algorithm_page(algorithm))
            made[folder / "index.md"] = _joined(_index(algorithms))
    finally:
        i18n.use_language(before)
    return made


def _index(algorithms: list[Any]) -> Iterator[str]:
    yield f"# {_word('title')}"
    yield _wrapped(_word("purpose"))
    for heading, topics in TOPICS.items():
        yield f"## {_word(heading)}"
        yield "\n".join(f"- [{_title(f'reference/{topic}')}]({topic}.md)" for topic in topics)
    yield f"## {_word('algorithms')}"
    for group in dict.fromkeys(algorithm.group() for algorithm in algorithms):
        members = [algorithm for algorithm in algorithms if algorithm.group() == group]
        yield f"### {group}"
        yield "\n".join(f"- [{one.displayName()}](algorithms/{one.name()}.md)" for one in members)


def _algorithm_page(algorithm: Any) -> Iterator[str]:
    yield f"# {algorithm.displayName()}"
    for paragraph in algorithm.shortHelpString().splitlines():
        yield _wrapped(_plain(paragraph))
    yield _wrapped(_word("place", group=algorithm.group(), id=f"tekdilim:{algorithm.name()}"))
    related = (*SEE_ALSO[algorithm.name()], "reference/processing")
    links = (f"[{_title(page)}](../../{page}.md)" for page in related)
    yield _word("see also", links=",\n".join(links))

    rows: dict[str, list[str]] = {"parameters": [], "advanced": [], "outputs": []}
    for parameter in algorithm.parameterDefinitions():
        part = "advanced" if parameter.flags() & Parameter.Flag.FlagAdvanced else "parameters"
        row = _row(parameter, _default(parameter), _description(parameter))
        rows["outputs" if parameter.isDestination() else part].append(row)
    for output in algorithm.outputDefinitions():
        if algorithm.parameterDefinition(output.name()) is None:
            rows["outputs"].append(_row(output, "–", _word("value")))
    for part, lines in rows.items():
        if lines:
            yield f"## {_word(part)}"
            yield "\n".join([f"| {_word('head')} |", "|---|---|---|---|---|", *lines])


def _row(definition: Any, default: str, description: str) -> str:
    label, name = _plain(definition.description()), f"`{definition.name()}`"
    cells = label, name, _in_language(_TYPES[definition.type()]), default, description
    return f"| {' | '.join(cells)} |"


def _default(parameter: Any) -> str:
    is_optional = parameter.flags() & Parameter.Flag.FlagOptional
    if parameter.isDestination():
        return _word("temporary" if parameter.createByDefault() else "not written")
    if parameter.defaultValue() is None:
        return _word("empty" if is_optional else "required")
    script = _shown(parameter, parameter.defaultValue())
    if parameter.name() in _FOLLOWS:
        return _word(_FOLLOWS[parameter.name()], script=script)
    dialog = _shown(parameter, parameter.defaultValueForGui())
    return script if dialog == script else _word("differs", dialog=dialog, script=script)


def _shown(parameter: Any, value: Any) -> str:
    if parameter.type() == "enum":
        chosen = value if isinstance(value, list) else [value]
        return ", ".join(_plain(parameter.options()[index]) for index in chosen)
    return _word(str(value)) if parameter.type() == "boolean" else f"`{value}`"


def _description(parameter: Any) -> str:
    sentences = _plain(" ".join(parameter.help().split()))
    if parameter.type() != "enum":
        return sentences
    entries = (f"{_plain(entry)} (`{index}`)" for index, entry in enumerate(parameter.options()))
    return f"{sentences} {_word('entries', entries='; '.join(entries))}"


def _title(page: str) -> str:
    text = (DOCS / i18n.language() / f"{page}.md").read_text(encoding="utf-8")
    return text.partition("\n")[0].removeprefix("# ")


def _joined(blocks: Iterator[str]) -> str:
    return "\n\n".join(blocks) + "\n"


def _plain(text: str) -> str:
    """Text that Markdown leaves as it is."""
    return re.sub(r"([\\`*|<~\[])", r"\\\1", text)


def _wrapped(paragraph: str) -> str:
    return textwrap.fill(paragraph, 110, break_long_words=False, break_on_hyphens=False)


def _word(key: str, **values: str) -> str:
    return _in_language(_WORDS[key]).format(**values)


def _in_language(texts: tuple[str, str]) -> str:
    return texts[LANGUAGES.index(i18n.language())]


def main() -> None:
    headless.start()
    for path, text in pages().items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
