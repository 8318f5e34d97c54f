import pytest

from layout_studio.core.errors import InputError
from layout_studio.files.importers import read_file
from layout_studio.files.importers.survey import ReadOptions, truer_frame
from tests.files.map_files import (
    UTM,
    areas,
    collection,
    feature,
    moved_to,
    notes,
    plot,
    polygon,
    square,
    true_area,
    write_geojson,
)

PLOT = polygon(plot())
AREA = pytest.approx(true_area(plot()), rel=1e-5)


@pytest.fixture
def read(tmp_path):
    def read(document, encoding="utf-8", **options):
        path = write_geojson(tmp_path / "site.json", document, encoding)
        return read_file(path, ReadOptions(**options))

    return read


@pytest.mark.parametrize(
    "document",
    [
        PLOT,
        feature(PLOT),
        [feature(PLOT)],
        collection(PLOT, crs=None),
        collection(PLOT, crs={"type": "name", "properties": {"name": "EPSG:4326"}}),
        {"type": "MultiPolygon", "coordinates": [[plot()], []]},
        {
            "type": "GeometryCollection",
            "geometries": [{"type": "Point", "coordinates": [1, 2]}, PLOT],
        },
        {"type": "LineString", "coordinates": plot()},
        polygon([(*point, 12.5) for point in plot()]),
        polygon(plot()[::-1]),
        polygon(plot()[:-1]),
        {"type": "MultiLineString", "coordinates": [plot()[:3], plot()[:1:-1]]},
    ],
)
def test_every_form_of_one_plot(read, document):
    survey = read(document)
    assert (areas(survey), survey.units, survey.notes) == ([AREA], "m", [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_names(read, encoding):
    features = [
        feature(PLOT, id=3, NAME=" Møllepark\n公园"),
        feature(PLOT, name="", site_name="Other", park_name="Cafe\u0301"),
        {**feature(PLOT), "id": 7},
        feature(PLOT, colour="red"),
    ]
    survey = read({"type": "FeatureCollection", "features": features}, encoding)
    assert [one.name for one in survey.features] == ["Møllepark 公园", "Café", "7", "site 3"]


def test_features_without_an_area_keep_their_index(read):
    survey = read(collection(None, {"type": "Point", "coordinates": [10, 56]}, polygon(), PLOT))
    assert areas(survey) == [0, 0, 0, AREA]
    assert "Skipped 3 features (0, 1, 2)" in notes(survey)


@pytest.mark.parametrize("named", [{"name": "urn:ogc:def:crs:EPSG::25832"}, {"code": 25832}])
def test_a_legacy_crs_and_a_hole(read, named):
    document = collection(polygon(square(), square(10, 5, 5)), crs={"properties": named})
    assert areas(read(document)) == [9900]


def test_a_hole_before_its_outline(read):
    assert areas(read(polygon(square(10, 5, 5), square()))) == [9900]


def test_a_map_on_the_earth_keeps_its_scale(read):
    assert read(PLOT).factor_to("m", "ft") == 1
    assert read(polygon(square())).factor_to("m", "ft") == 0.3048


def test_metres_without_a_crs_are_reported(read):
    document = polygon(moved_to("EPSG:3857", plot()))
    survey = read(document)
    assert (survey.units, survey.georeference) == (None, None)
    assert "does not look like degrees" in notes(survey)
    assert areas(read(document, crs="EPSG:3857")) == [AREA]


def test_a_second_import_lines_up(read):
    frame = read(polygon(square()), crs=UTM).georeference
    second = read(polygon(moved_to("OGC:CRS84", square(10, 20, 30), UTM)), georeference=frame)
    assert second.georeference == frame
    assert second.features[0].shapes[0].bounds == pytest.approx((20, 30, 30, 40), abs=1e-3)


def test_a_site_across_the_antimeridian(read):
    halves = {"type": "MultiPolygon", "coordinates": [[plot(179.999, -17)], [plot(-180, -17)]]}
    uncut = polygon([((x + 180) % 360 - 180, y) for x, y in plot(179.9995, -17)])
    survey, area = read(collection(halves, uncut)), true_area(plot(0, -17))
    assert areas(survey) == pytest.approx([2 * area, area], rel=1e-5)
    assert len(survey.features[0].shapes) == 1


def test_features_spread_over_the_world(read):
    rings = [plot(-9, 39), plot(), plot(25, 60), plot(151, -34)]
    document = collection(*map(polygon, rings))
    survey = read(document)
    assert "Sizes are not true for 3 features (0, 2, 3)" in notes(survey)
    assert truer_frame(survey, survey.chosen(indices=[1])) is None
    for index in (0, 2, 3):
        again = read(document, georeference=truer_frame(survey, survey.chosen(indices=[index])))
        assert areas(again)[index] == pytest.approx(true_area(rings[index]), rel=1e-5)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"format": "layout-studio", "version": 1}, "is a Layout Studio project"),
        ({"type": "Topology"}, "TopoJSON"),
        ([1, 2], "is not GeoJSON"),
        (collection(), "no polygons or lines"),
        (collection(PLOT, polygon([["a", 1]])), "Feature 1 of site.json has a position"),
        (polygon([[float("nan"), 1]]), "has a position"),
        (polygon([[1], [2, 3]]), "has a position"),
        ({"type": "Polygon", "coordinates": plot()}, "not nested"),
        ({"type": "Circle", "coordinates": [1, 2]}, "unknown type"),
        (collection(5), "without a type"),
        (collection(PLOT, crs={"type": "link"}), "no known reference system"),
        (polygon(plot(37, -122)), "latitude first"),
    ],
)
def test_unusable_files(read, document, message):
    with pytest.raises(InputError, match=message):
        read(document)
