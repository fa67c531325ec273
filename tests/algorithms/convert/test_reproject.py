import numpy as np
import pytest
from layers import DATA, Log, column, coordinates, crs, layer, output, points, run
from qgis.core import (
    QgsDatumTransform,
    QgsField,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QTime
from reference import LENGTH, assert_close, proj_of

from tekdilim.core import PRESETS, system
from tekdilim.gis.compat import REAL
from tekdilim.gis.crs.systems import same_grid
from tekdilim.gis.reading.layers import BATCH_FEATURES
from tekdilim.gis.reading.turkiye import provinces_uri

HERE = (500000, 4400000)
SHAPES = [
    ("Point", "Point (500000 4400000)"),
    ("PointZM", "PointZM (500000 4400000 900.5 7)"),
    ("MultiPointM", "MultiPointM ((500000 4400000 1), (510000 4410000 2))"),
    ("MultiPoint", "MultiPoint ((500000 4400000))"),
    ("LineStringZ", "LineStringZ (500000 4400000 1, 510000 4410000 2)"),
    ("LineString", "LineString (" + ", ".join(f"{500000 + i} 4400000" for i in range(900)) + ")"),
    ("MultiLineString", "MultiLineString ((5e5 4e6, 6e5 4e6), (5e5 4.1e6, 6e5 4.2e6, 6e5 4.3e6))"),
    ("Polygon", "Polygon ((4e5 4e6, 6e5 4e6, 6e5 4.2e6, 4e5 4e6), (5.5e5 4.05e6, 5.8e5 4.05e6, 5.8e5 4.1e6, 5.5e5 4.05e6))"),
    ("Polygon", "Polygon ((4e5 4e6, 6e5 4.2e6, 6e5 4e6, 4e5 4.2e6, 4e5 4e6))"),  # a bow tie
    ("MultiPolygonZ", "MultiPolygonZ (((4e5 4e6 1, 6e5 4e6 2, 6e5 4.2e6 3, 4e5 4e6 1)))"),
    ("CompoundCurveM", "CompoundCurveM ((4e5 4e6 1, 5e5 4e6 2), CircularStringM (5e5 4e6 2, 5.5e5 4.05e6 3, 6e5 4e6 4))"),
    ("MultiSurface", "MultiSurface (CurvePolygon (CircularString (5e5 4e6, 5.1e5 4e6, 5e5 4e6)))"),
    ("GeometryCollection", "GeometryCollection (Point (5e5 4e6), GeometryCollection (LineString (5e5 4e6, 6e5 4e6)))"),
]  # fmt: skip


def native(source, target):
    return output("native:reprojectlayer", INPUT=source, TARGET_CRS=crs(target))


@pytest.mark.parametrize("name", PRESETS)
def test_the_provinces_match_qgis(name):
    ours = output("reproject", INPUT=provinces_uri(), SYSTEM=list(PRESETS).index(name))
    assert ours.featureCount() == 81
    assert ours.crs().description() == system(name).name
    assert_close(coordinates(ours), coordinates(native(provinces_uri(), name)), LENGTH)


@pytest.mark.parametrize(
    "source", [5255, 2321, 23036, 4230, 32636, 3857, 5637, 4284, 5271, "double"]
)
@pytest.mark.parametrize("target", ["tutm", system("lcc", "ED50"), 5255, 23037, 3857, 4326])
def test_any_crs_to_any_other_matches_qgis(source, target):
    places = np.random.default_rng(8).uniform((26, 36), (44.5, 42), (60, 2))
    start = native(points(4326, *places), source)
    expected = coordinates(native(start, target))
    ours = output("reproject", INPUT=start, TARGET_CRS=crs(target), ALLOW_BALLPARK=source == 4284)
    assert_close(coordinates(ours), expected, 1e-9 if target == 4326 else LENGTH)


@pytest.mark.parametrize(
    ("code", "place"),
    [
        (2263, (-74, 40.7)),
        (27572, (2.5, 47)),
        (4807, (2.5, 47)),
        (2053, (29, -26)),
        (22391, (10, 36)),
        (2193, (174, -41)),
        (2056, (8, 47)),
    ],
)
def test_feet_grads_axes_and_meridians_are_never_misread(code, place):
    start = native(points(4326, place), code)
    target = system("tutm", "WGS84", lon_0=round(place[0]))
    there = output("reproject", INPUT=start, TARGET_CRS=crs(target))
    assert_close(coordinates(there), coordinates(native(start, target)), LENGTH)
    back = output("reproject", INPUT=there, TARGET_CRS=crs(code))
    assert_close(
        coordinates(back), coordinates(native(there, code)), 1e-9 if code == 4807 else LENGTH
    )


@pytest.mark.parametrize(("kind", "wkt"), SHAPES, ids=[kind for kind, _ in SHAPES])
def test_every_geometry_keeps_its_structure_z_and_m(kind, wkt):
    source = layer(kind, 5255, wkt, None, f"{kind} EMPTY", wkt)
    result = run("reproject", INPUT=source)
    assert result["FAILED_COUNT"] == 0
    assert result["OUTPUT"].wkbType() == source.wkbType()
    expected = [feature.geometry().asWkt(4) for feature in native(source, "tutm").getFeatures()]
    found = [feature.geometry().asWkt(4) for feature in result["OUTPUT"].getFeatures()]
    assert found == [expected[0], "", source.getFeature(3).geometry().asWkt(), expected[0]]
    assert found[2].endswith("EMPTY")


def test_curves_can_be_straightened_and_long_sides_divided():
    arc = layer(
        "CompoundCurve", 5255, "CompoundCurve (CircularString (5e5 4e6, 5.5e5 4.05e6, 6e5 4e6))"
    )
    straight = output("reproject", INPUT=arc, SEGMENTIZE=True)
    assert straight.wkbType() == QgsWkbTypes.Type.LineString
    assert len(coordinates(straight)) > 100
    parallel = output(
        "reproject", INPUT=layer("LineString", 5252, "LineString (27 39, 44 39)"), DENSIFY=5000
    )
    east, north = coordinates(parallel).T
    assert np.hypot(np.diff(east), np.diff(north)).max() < 5000
    assert_close(proj_of(system("tutm"))(east, north, direction="INVERSE")[1], 39, 1e-10)
    with pytest.raises(QgsProcessingException, match="Divide sides longer than"):
        run("reproject", INPUT=arc, DENSIFY=0.0001)


@pytest.mark.parametrize("destination", ["memory:", "out.gpkg"])
def test_attributes_and_their_types_survive(tmp_path, destination):
    values = [
        "Çeşme '1' <b>",
        2**53 + 1,
        0.1,
        True,
        QDate(2020, 2, 29),
        QDateTime(QDate(2020, 1, 2), QTime(3, 4, 5)),
        QByteArray(b"\0\1"),
    ]
    fields = "ad:string n:long x:double ok:boolean day:date at:datetime raw:binary"
    source = layer("Point", 5255, ("Point (5e5 4e6)", *values), (None, *[None] * 7), fields=fields)
    result = output(
        "reproject",
        INPUT=source,
        OUTPUT=destination if ":" in destination else tmp_path / destination,
    )
    kept = list(result.fields())[-7:]
    assert [(f.name(), f.type()) for f in kept] == [(f.name(), f.type()) for f in source.fields()]
    assert [column(result, field.name()) for field in kept] == [[value, None] for value in values]


def test_many_batches_keep_their_order():
    count = 2 * BATCH_FEATURES + 100
    rows = [(f"Point ({4e5 + i} 4.4e6)" if i % 7 else None, i) for i in range(count)]
    source = layer("Point", 5255, *rows, fields="n:integer")
    result = output("reproject", INPUT=source)
    assert column(result, "n") == list(range(count))
    assert_close(coordinates(result), coordinates(native(source, "tutm")), LENGTH)


def test_only_the_selection(project):
    source = project.addMapLayer(points(5255, HERE, (510000, 4400000)))
    source.selectByIds([2])
    chosen = output("reproject", INPUT=QgsProcessingFeatureSourceDefinition(source.id(), True))
    assert_close(coordinates(chosen), coordinates(native(source, "tutm"))[1:], LENGTH)


def test_unsaved_edits_and_virtual_fields_are_seen():
    source = points(5255, HERE)
    source.addExpressionField("$x / 2", QgsField("half", REAL))
    assert column(output("reproject", INPUT=source), "half") == [250000]
    edited = points(5255, HERE)
    edited.startEditing()
    edited.translateFeature(1, 10, 0)
    assert coordinates(output("reproject", INPUT=edited, TARGET_CRS="EPSG:5255")).tolist() == [
        [500010, 4400000]
    ]


def test_a_feature_limit(project):
    source = project.addMapLayer(points(5255, HERE, (510000, 4400000)))
    limited = QgsProcessingFeatureSourceDefinition(source.id(), False, 1)
    assert output("reproject", INPUT=limited).featureCount() == 1


def test_parameters_override_the_preset_and_zero_is_a_value():
    result = output("reproject", INPUT=points(4230, (30, 40)), SYSTEM=3, DATUM=1, LAT_0=0, X_0=1e6)
    assert_close(
        coordinates(result), [proj_of(system("lcc", "ED50", lat_0=0, x_0=1e6))(30, 40)], 1e-6
    )
    with pytest.raises(QgsProcessingException, match="“Scale factor”"):
        run("reproject", INPUT=points(5255, HERE), K_0=0)
    with pytest.raises(QgsProcessingException, match="TARGET_CRS"):
        run("reproject", INPUT=points(5255, HERE), TARGET_CRS="EPSG:0000")


def test_failed_features_are_counted_named_and_kept_unchanged():
    wkts = ["LineString (30 40, 31 40)", "LineString (30 40, 100 40)", "LineString (30 40, 31 95)"]
    log = Log()
    result = run("reproject", log, INPUT=layer("LineString", 4326, *wkts), FAILED="memory:")
    assert (result["OUTPUT"].featureCount(), result["FAILED_COUNT"]) == (1, 2)
    assert [feature.geometry().asWkt() for feature in result["FAILED"].getFeatures()] == wkts[1:]
    assert result["FAILED"].crs().authid() == "EPSG:4326"
    assert "2 feature(s) of input failed. Feature ids: 2, 3." in log.text


def test_one_bad_point_does_not_rob_the_others_of_their_datum_shift():
    good = native(points(4230, (30, 40)), 3035)
    source = points(3035, *coordinates(good), (9e7, 9e7))
    result = run("reproject", INPUT=source, DATUM=1)
    assert result["FAILED_COUNT"] == 1
    assert_close(
        coordinates(result["OUTPUT"]), coordinates(native(good, system("tutm", "ED50"))), LENGTH
    )


@pytest.mark.parametrize(("source", "datum"), [(2321, 4230), (32636, 4326)])
def test_the_log_names_the_operation_that_was_used(source, datum):
    """The name and the accuracy come from this PROJ's database, since EPSG revises both."""
    log = Log()
    run("reproject", log, INPUT=points(source, HERE))
    told = [
        f"(accuracy about {known.accuracy:g} m)" in log.text
        for known in QgsDatumTransform.operations(crs(datum), crs(5252))
        if all(step in log.text for step in known.name.split(" + ") if " to " in step)
        and " to " in known.name
    ]
    assert True in told


def test_the_log_says_when_no_shift_is_needed():
    log = Log()
    run("reproject", log, INPUT=points(5255, HERE))
    assert "none, both are on TUREF" in log.text


def test_among_many_operations_the_log_names_those_used_and_any_better_one():
    source, log = points(4230, (33, 39), (27, 39), (44, 39), (-4, 40)), Log()
    found = coordinates(output("reproject", log, INPUT=source, TARGET_CRS="EPSG:4326"))
    named = [
        op
        for op in QgsDatumTransform.operations(crs(4230), crs(4326))
        if f"operation: {op.name} (" in log.text
    ]
    forced = [
        output("native:reprojectlayer", INPUT=source, TARGET_CRS="EPSG:4326", OPERATION=op.proj)
        for op in named
    ]
    explains = np.array([np.abs(coordinates(one) - found).max(axis=1) < 1e-10 for one in forced])
    assert explains.any(axis=0).all()
    assert explains.any(axis=1).all()
    assert "ED50 to WGS 84 (30)" in log.text  # used, or else recommended


@pytest.mark.parametrize("prj", ["itrf96_tm30.prj", "named_utm35_but_tm30.prj"])
def test_itrf96_is_turef_and_parameters_beat_names(prj):
    log = Log()
    result = output(
        "reproject", log, INPUT=points(DATA / prj, (420000, 4540000)), TARGET_CRS="EPSG:2320"
    )
    assert_close(coordinates(result), [(420034.387, 4540186.131)], 0.001)
    assert "ITRF96, taken as TUREF" in log.text
    back = output("reproject", INPUT=result, TARGET_CRS=crs(DATA / prj))
    assert_close(coordinates(back), [(420000, 4540000)], 0.005)


@pytest.mark.parametrize("name", ["itrf96_tm30", "named_utm35_but_tm30"])
def test_the_same_from_a_shapefiles_own_prj(tmp_path, name):
    path = run(
        "native:savefeatures", INPUT=points(5254, (420000, 4540000)), OUTPUT=tmp_path / "a.shp"
    )["OUTPUT"]
    (tmp_path / "a.prj").write_text((DATA / f"{name}.prj").read_text())
    assert_close(
        coordinates(output("reproject", INPUT=path, TARGET_CRS="EPSG:2320")),
        [(420034.387, 4540186.131)],
        0.001,
    )


def test_a_prj_with_an_epsg_name_and_other_parameters(tmp_path):
    path = run(
        "native:savefeatures", INPUT=points(32635, (420000, 4540000)), OUTPUT=tmp_path / "a.shp"
    )["OUTPUT"]
    prj = tmp_path / "a.prj"
    prj.write_text(prj.read_text().replace("27.0]", "30.0]").replace("0.9996", "1.0"))
    assert_close(coordinates(output("reproject", INPUT=path)), [(-542967.052, 4559659.343)], 0.001)


def test_geographic_itrf96_is_turef():
    ours = output("reproject", INPUT=points(8995, (30, 40)), TARGET_CRS="EPSG:2320")
    assert_close(coordinates(ours), coordinates(native(points(5252, (30, 40)), 2320)), LENGTH)


def test_an_unknown_shift_stops_only_between_different_ellipsoids():
    hayford = points("+proj=tmerc +lon_0=33.3 +x_0=500000 +ellps=intl", HERE)
    with pytest.raises(QgsProcessingException, match="No datum shift is known"):
        run("reproject", INPUT=hayford)
    log = Log()
    allowed = output("reproject", log, INPUT=hayford, ALLOW_BALLPARK=True)
    assert_close(coordinates(allowed), coordinates(native(hayford, "tutm")), LENGTH)
    assert "100 m" in log.text
    run("reproject", log, INPUT=points("+proj=tmerc +lon_0=33.3 +x_0=500000 +ellps=WGS84", HERE))
    assert "Their ellipsoids agree" in log.text


def test_a_missing_grid_gives_no_coordinate():
    source = points("+proj=tmerc +lon_0=33.3 +x_0=500000 +ellps=intl +nadgrids=missing.gsb", HERE)
    with pytest.raises(QgsProcessingException, match=r"no transformation|No datum shift"):
        run("reproject", INPUT=source)


@pytest.mark.parametrize("pair", [(2321, "tutm"), (2321, 5255), (4230, 5252)])
def test_a_transformation_chosen_in_the_project_is_honoured(project, pair):
    def coarse(source, target):
        known = QgsDatumTransform.operations(crs(source), crs(target))
        return next(operation.proj for operation in known if "ED50 to WGS 84 (1)" in operation.name)

    source = points(2321, (300000, 4400000))
    expected = output(
        "native:reprojectlayer",
        INPUT=source,
        TARGET_CRS=crs("tutm"),
        OPERATION=coarse(2321, "tutm"),
    )
    assert np.abs(coordinates(expected) - coordinates(native(source, "tutm"))).max() > 1
    context = project.transformContext()
    context.addCoordinateOperation(crs(pair[0]), crs(pair[1]), coarse(*pair))
    project.setTransformContext(context)
    log = Log()
    assert_close(coordinates(output("reproject", log, INPUT=source)), coordinates(expected), LENGTH)
    assert "chosen in the project" in log.text


@pytest.mark.parametrize(
    ("definition", "place", "remedy"),
    [
        (None, HERE, "has no CRS"),
        (5255, HERE[::-1], "swapped"),
        (32636, HERE[::-1], "swapped"),
        (5252, (41, 29), "swapped"),
        (5254, (10420000, 4540000), "zone number that this CRS does not have"),
        (32635, (35420000, 4540000), "zone number that this CRS does not have"),
        (5270, (420000, 4540000), "expects a zone number"),
        (4326, HERE, "look like metres"),
        (5255, (33, 40), "look like degrees"),
        ("lcc", (33, 40), "look like degrees"),
        (3857, (33, 40), "look like degrees"),
        (DATA / "itrf96_tm30.prj", (29, 41), "look like degrees"),
        (5255, (5e8, 4e9), "nowhere on Earth"),
    ],
)
def test_classic_mistakes_stop_with_their_remedy(definition, place, remedy):
    with pytest.raises(QgsProcessingException, match=remedy):
        run("reproject", INPUT=points(definition, place))


@pytest.mark.parametrize(
    ("definition", "place"),
    [
        (5255, (700000, 4400000)),
        (5255, (350000, 3300000)),
        (4326, (41, 29)),
        (4326, (13, 52)),
        (32633, (390000, 5800000)),
        ("lcc", (0, 0)),
        ("lcc", (830000, -590000)),
        (5270, (10420000, 4540000)),
    ],
)
def test_good_data_in_an_overlap_or_abroad_passes(definition, place):
    assert output("reproject", INPUT=points(definition, place)).featureCount() == 1


def test_the_user_can_vouch_for_the_crs():
    assert output("reproject", INPUT=points("lcc", (33, 40)), TRUST_CRS=True).featureCount() == 1


@pytest.mark.parametrize("ending", ["geojson", "gml", "kml", "csv"])
def test_a_format_that_drops_the_crs_is_refused(tmp_path, ending):
    with pytest.raises(QgsProcessingException, match=r"cannot store.*GeoPackage"):
        run("reproject", INPUT=points(5255, HERE), OUTPUT=tmp_path / f"out.{ending}")
    assert not list(tmp_path.iterdir())


def test_geojson_will_do_for_a_listed_crs(tmp_path):
    result = output(
        "reproject", INPUT=points(5254, HERE), TARGET_CRS="EPSG:5255", OUTPUT=tmp_path / "a.geojson"
    )
    assert result.crs().authid() == "EPSG:5255"


@pytest.mark.parametrize("ending", ["gpkg", "shp", "fgb"])
@pytest.mark.parametrize(
    "chosen", [*map(system, PRESETS), system("lcc", "ED50", k_0=0.9995)], ids=lambda s: s.name
)
def test_saved_layers_reopen_named_and_in_place(tmp_path, ending, chosen):
    source = points(5255, HERE)
    saved = output(
        "reproject", INPUT=source, TARGET_CRS=crs(chosen), OUTPUT=tmp_path / f"a.{ending}"
    )
    assert same_grid(saved.crs(), crs(chosen))
    assert [c for c in saved.crs().description() if c.isalnum()] == [
        c for c in chosen.name if c.isalnum()
    ]
    assert_close(
        coordinates(native(saved, 5255)), [HERE], 0.005 if chosen.datum.name == "ED50" else LENGTH
    )


def test_a_table_joins_a_geopackage(tmp_path):
    package = run("reproject", INPUT=points(5255, HERE), OUTPUT=tmp_path / "a")["OUTPUT"]
    run(
        "reproject",
        INPUT=package + "|layername=a",
        SYSTEM=3,
        OUTPUT=f"ogr:dbname='{package}' table=\"b\" (geom)",
    )
    names = [QgsVectorLayer(f"{package}|layername={name}").crs().description() for name in "ab"]
    assert names == ["TUREF / TUTM", "TUREF / LCC"]
    added = QgsVectorLayer(f"{package}|layername=b")
    assert added.featureCount() == 1
    assert "to TUREF / LCC" in added.metadata().history()[-1]


def test_a_run_that_moves_nothing_says_so():
    for extra, warnings in (({}, 1), ({"DENSIFY": 5}, 0), ({"TARGET_CRS": "EPSG:5254"}, 0)):
        log = Log()
        run("reproject", log, INPUT=points(5255, HERE), **{"TARGET_CRS": "EPSG:5255", **extra})
        assert ["nothing moved" in text for text in log.warnings] == [True] * warnings
