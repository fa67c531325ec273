import math

import pytest
from readers import read_book

from tekdilim.core import TekDilimError
from tekdilim.core.tables.text import TextFile


def read(folder, text, encoding="utf-8", decimal=None):
    (folder / "a.txt").write_bytes(text.encode(encoding))
    return read_book(TextFile(folder / "a.txt"), decimal)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1254", "cp857"])
@pytest.mark.parametrize(
    "text",
    [
        "Ölçü karnesi 2024\n\nDURULAN;YATAY AÇI (derece);hi;Eğik Mesafe\nÇeşme;45,1234;1,5;1.250,5\nB;5;-;1.250\n",
        "Durulan Yatay Açı hi Eğik Mesafe\n-----\nÇeşme 45.1234 1.5 1250.5\nB 5 --- 1250\n",
        "durulan  yatay açı   hi  eğik mesafe\nÇeşme      45.1234  1.5       1250.5\nB                5              1250\n",
        "+---+\n| station | angle | hi | slope |\n+---+\n| Çeşme | 45.1234 | 1.5 | 1250.5 |\n| B | 5 | | 1250 |\n",
    ],
)
def test_every_form_gives_the_same_rows(tmp_path, text, encoding):
    first, second = read(tmp_path, text, encoding)
    assert (first, second[:3]) == (("Çeşme", 45.1234, 1250.5, 1.5), ("B", 5, 1250))
    assert math.isnan(second[3])


@pytest.mark.parametrize("row", ["A;45,1234;1.250", "A;45.1234;1,250", "A;45;1.250"])
def test_a_number_with_two_readings_needs_the_decimal_mark(tmp_path, row):
    with pytest.raises(TekDilimError, match=r"1\.25 or 1250.*DECIMAL"):
        read(tmp_path, f"station;angle;slope\n{row}")


def test_the_stated_mark_settles_it(tmp_path):
    assert read(tmp_path, "station;angle;slope\nA;45;1.250", decimal=",")[0][2] == 1250


def test_two_columns_for_one_role_stop_it(tmp_path):
    with pytest.raises(TekDilimError, match="Several columns"):
        read(tmp_path, "station;açı;yatay açı\nA;45;46")
