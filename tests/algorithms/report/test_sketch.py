from xml.etree import ElementTree

from tekdilim.algorithms.report.sketch import PlanSketch

CORNERS = [500_000 + 4_400_000j, 500_200 + 4_400_100j]


def test_a_sketch_is_centred_with_north_up_and_one_scale():
    sketch = PlanSketch(CORNERS, frame=(400, 400), margin=50, least_width=600)
    assert sketch.scale == 2
    assert [sketch.on_paper(corner) for corner in CORNERS] == [100 + 250j, 500 + 50j]
    assert sketch.shows(sketch.on_paper(CORNERS[0]))
    assert not sketch.shows(sketch.on_paper(CORNERS[0] - 100j))


def test_a_name_stays_text():
    sketch = PlanSketch(CORNERS, frame=(400, 400), margin=50, least_width=600)
    sketch.label(0j, "<P&1>")
    assert ElementTree.fromstring(sketch.svg()).find("text").text == "<P&1>"
