import pytest

from tekdilim.core import PRESETS, i18n, system
from tekdilim.core.i18n import language, localized, use_language
from tekdilim.core.labels import preset_labels, system_name


@pytest.fixture
def turkish(monkeypatch):
    monkeypatch.setattr(i18n, "_marks_source", i18n._marks_source)  # the plugin's, if it is loaded
    i18n.use_number_marks(None)
    use_language("tr_TR")
    yield
    use_language("en")


def test_a_system_is_called_in_turkish_what_its_preset_is_called(turkish):
    for key in PRESETS:
        datum, title = system_name(system(key, "ED50").name).split(" / ")
        assert datum == "ED50"
        assert title == ("TUTM" if key == "tutm" else preset_labels()[key])
    assert system("lcc").name == "TUREF / LCC"


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("TUREF / LCC (k_0=0.9999)", "TUREF / Lambert konform konik, çift paralel (k_0=0.9999)"),
        ("ED50 / UTM zone 36N (EPSG:23036)", "ED50 / UTM dilimi 36N (EPSG:23036)"),
        ("TUREF / Gauss-Kruger CM 34.25", "TUREF / Gauss-Krüger, DOM 34,25°"),
        ("TUREF / LCC Europe", "TUREF / LCC Europe"),
        ("Hat {1} / LCC 2", "Hat {1} / LCC 2"),
        ("LCC", "LCC"),
    ],
)
def test_only_our_own_titles_are_translated(turkish, stored, shown):
    assert system_name(stored) == shown
    use_language("en")
    assert system_name(stored) == stored


def test_numbers_take_the_languages_decimal_mark(turkish):
    cases = [(1234.567, ",.2f"), (-0.0004, ".3f"), (-0.5, "g"), (float("nan"), ".1f")]
    assert [localized(*case) for case in cases] == ["1.234,57", "0,000", "-0,5", "–"]
    assert language() == "tr"
    use_language("de_DE")
    assert [localized(*case) for case in cases] == ["1,234.57", "0.000", "-0.5", "–"]
    assert language() == "en"
