import pytest
from cad import at, cadastral_sheet


@pytest.mark.parametrize("locale", ["en", "tr"])
def test_a_drawing_goes_through_the_dialog_and_covers_the_old_one(journey, tmp_path, locale):
    document = cadastral_sheet("R2000")
    mixed = document.blocks.new("AĞAÇ")
    mixed.add_point((0, 0))
    mixed.add_circle((0, 0), 4)
    document.modelspace().add_blockref("AĞAÇ", at(75, 30))
    document.saveas(tmp_path / "pafta.dxf")
    journey("drawings.py", locale, managed=True)
