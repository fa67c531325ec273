"""What the texts for users may say, in both languages."""

import re

from qgis.core import Qgis, QgsApplication
from qgis.PyQt.QtCore import QTranslator
from test_translation import CALLS, called, turkish

from tekdilim.core.setting_names import quoted_label

TURKISH = turkish()
QUOTED = re.compile(r"“[^“”{]*”")

# QGIS's own labels that we quote, each with its context and source in QGIS's catalogue.
QGIS_LABELS = {
    "Advanced Parameters": ("QgsProcessingParametersWidgetBase", "Advanced Parameters"),
    "Assign projection": ("QObject", "Assign projection"),
    "Fix geometries": ("QObject", "Fix geometries"),
    "Georeferencer": ("MainWindow", "Georeferencer…"),
    "Include z-dimension": ("QgsVectorLayerSaveAsDialogBase", "Include z-dimension"),
    "Layer Properties": ("MainWindow", "Layer Properties"),
    "Layers": ("QgisApp", "Layers"),
    "Manage and Install Plugins": ("MainWindow", "Manage and Install Plugins…"),
    "Multipart to singleparts": ("QObject", "Multipart to singleparts"),
    "Plugins": ("MainWindow", "&Plugins"),
    "Project Properties": ("QgsProjectPropertiesBase", "Project Properties"),
    "Remove null geometries": ("QObject", "Remove null geometries"),
    "Swap X and Y coordinates": ("QObject", "Swap X and Y coordinates"),
    "Transformations": ("QgsProjectPropertiesBase", "Transformations"),
    "Warp (reproject)": ("warp", "Warp (reproject)"),
}
# Quoted words that are typed into a file, or are no label.
TYPED = {
    "“2 mm + 2 ppm”",
    "“39.93, 32.85”",
    "“420000; 4540000”",
    "“azimuth”",
    "“horizontal distance”",
    "“line length”",
    "“make zip”",
    "“name”",
    "“proj”",
    "“python3 scripts/vendor.py”",
    "“sd_dh”",
    "“set”",
}


def parameter_ids():
    algorithms = QgsApplication.processingRegistry().providerById("tekdilim").algorithms()
    return {one.name() for algorithm in algorithms for one in algorithm.parameterDefinitions()}


def as_quoted(label):
    return quoted_label(label.replace("&", "").rstrip("….:"))


def test_no_text_cites_a_parameter_by_its_id():
    arguments = {"lon_0", "lat_0", "lat_1", "lat_2", "k_0", "x_0", "y_0"}
    ids = parameter_ids() | arguments
    assert "COLUMNS" in ids
    words = {text: set(re.findall(r"\w+", text)) for pair in TURKISH.items() for text in pair}
    verdicts = {text for text in words if re.search("DO NOT FIT|^FAILED", text)}  # plain words
    assert [text for text in words.keys() - verdicts if words[text] & ids] == []


def test_no_id_is_put_into_a_text_without_its_label():
    values = [word.value for _, node in CALLS if called(node) == "tr" for word in node.keywords]
    assert {getattr(value, "value", None) for value in values} & parameter_ids() == set()


def test_every_cited_setting_exists():
    cited = {
        getattr(node.args[0], "value", None)
        for _, node in CALLS
        if called(node) in ("setting_name", "has_setting")
    }
    keys = {key.upper() for key in cited if isinstance(key, str)}
    assert len(keys) > 30
    assert keys - parameter_ids() == set()


def test_every_quoted_label_is_a_real_one_in_both_languages():
    catalogue = QTranslator()
    assert catalogue.load("qgis_tr", QgsApplication.i18nPath())
    labels = {}
    for english, own in TURKISH.items():
        labels.setdefault(as_quoted(english), set()).add(as_quoted(own))
    for english, (context, source) in QGIS_LABELS.items():
        theirs = catalogue.translate(context, source.encode())
        if theirs or Qgis.versionInt() >= 34400:  # what is not translated shows in English
            labels[f"“{english}”"] = {as_quoted(theirs or english), f"“{theirs}”"}
        else:
            labels[f"“{english}”"] = None  # an older QGIS has less Turkish
    wrong = []
    for english, own in TURKISH.items():
        quotes = [quote for quote in QUOTED.findall(english) if quote not in TYPED]
        for quote in quotes:
            known = labels.get(quote, ())
            if known is not None and not any(label in own for label in known):
                wrong.append((quote, own))
    assert wrong == []


def test_what_only_the_turkish_quotes_is_a_label_too():
    labels = {as_quoted(own) for own in TURKISH.values()}
    assert [
        own
        for english, own in TURKISH.items()
        if len(set(QUOTED.findall(own)) - labels) > len(QUOTED.findall(english))
    ] == []


def test_no_turkish_suffix_hangs_on_a_placeholder():
    """Its vowel would depend on the value."""
    assert [own for own in TURKISH.values() if re.search(r"\}”?['’]?[a-zçğıöşü]", own)] == []


def test_one_thing_has_one_turkish_word():
    rivals = r"yerel|mesafe|denetleyin|düzlem KRS|jeoit|elipsoit|ayracı|\böteki|genel dönüşüm"
    assert [own for own in TURKISH.values() if re.search(rivals, own, re.IGNORECASE)] == []
