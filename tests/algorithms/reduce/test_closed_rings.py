"""A drawing's line layer holds parcels, broken parcels and ordinary lines."""

from layers import Log, column, layer, output

ROAD, PARCEL = [(0, 0), (50, 0), (90, 20)], [(0, 0), (20, 0), (20, 20), (0, 20), (0, 0)]
CROSSED, AJAR = [(0, 0), (20, 20), (20, 0), (0, 20), (0, 0)], [*PARCEL[:-1], (0, 0.05)]


def measured(*lines):
    texts = (", ".join(f"{500000 + e} {4400000 + n}" for e, n in line) for line in lines)
    source, log = layer("LineString", 5254, *((f"LineString ({t})",) for t in texts)), Log()
    log.errors = []
    log.reportError = lambda text, *_: log.errors.append(text)
    areas = column(output("reduceareas", log, INPUT=source, HEIGHT=0, GEOID_HEIGHT=0), "a_ell")
    return [area and round(area) for area in areas], log


def test_open_lines_only_warn():
    areas, log = measured(ROAD, PARCEL, ROAD[:2])
    assert (areas, log.errors) == ([None, 400, None], [])
    assert log.warnings[0].startswith("2 line(s)")


def test_broken_outlines_are_named_apart_from_them():
    areas, log = measured(ROAD, CROSSED, PARCEL, AJAR)
    assert areas == [None, None, 400, None]
    assert log.warnings[0].startswith("1 line(s)")
    assert "Feature ids: 2, 4." in log.errors[0]
