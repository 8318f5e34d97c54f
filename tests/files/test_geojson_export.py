import json

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.core.backdrops import Georeference
from layout_studio.core.errors import InputError
from layout_studio.core.shapes import Circle
from layout_studio.files.importers import read_file
from layout_studio.files.importers.survey import ReadOptions
from tests.files.map_files import EARTH, UTM, areas, moved_to, plot, square, write_shapefile
from tests.support import box, case, fair, project_of

FRAME = Georeference(crs=UTM, origin=(500_000, 6_220_000))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.geojson"


def exported(project, path):
    ls.export(project, path)
    return json.loads(path.read_bytes())


def bodies(document, layer):
    features = document["features"]
    return [shape(one["geometry"]) for one in features if one["properties"]["layer"] == layer]


@pytest.mark.parametrize(("crs", "units"), [(UTM, "m"), ("EPSG:3857", "ft")])
def test_a_park_comes_back_as_a_fair_inside_it(tmp_path, path, crs, units):
    rings = [square(60), square(15, 20, 20)]
    source = write_shapefile(tmp_path / "a.shp", [moved_to(crs, r, UTM) for r in rings], crs=crs)
    file = tmp_path / "fair.layout.json"
    ls.save(project_of(ls.FairProblem.blank(units), units=units), file)
    assert main(["import", str(source), str(file), "--as", "areas"]) == 0
    project = ls.load(file)
    problem = project.scenarios[0].problem
    layout = ls.solve(problem)
    document = exported(project.with_scenario(0, ls.Scenario(problem=problem, layout=layout)), path)

    def in_utm(body):
        return shapely.transform(body, lambda points: np.array(moved_to(UTM, points)))

    park, (area,) = shapely.Polygon(rings[0], rings[1:]), bodies(document, "Areas")
    stands = bodies(document, "Stands")
    assert len(stands) == len(layout.placements) > 100
    assert park.buffer(0.001).contains(in_utm(shapely.GeometryCollection(stands)))
    assert park.hausdorff_distance(in_utm(area)) < 0.001
    assert all(body.exterior.is_ccw for body in (area, *stands))
    assert not area.interiors[0].is_ccw
    assert (document["warnings"], "crs" in document) == ([], False)


def test_what_each_feature_says(path):
    pond = Circle(center=(20, 20), radius=2)
    problem = fair(box(0, 0, 30, 30), zones=[pond], access={"passage": 2, "entrances": [(0, 5)]})
    stand = {"item": "7", "center": (20, 20), "size": (3, 4), "angle": 180, "label": 'Café "公园"'}
    project = project_of(problem, ls.Layout(placements=[stand]), georeference=FRAME)
    document = exported(project, path)
    found = {one["properties"]["name"]: one for one in document["features"]}
    assert set(found) == {"Area 1", "Zone 1", "Entrance 1", "7"}
    wanted = {"number": "7", "exhibitor": stand["label"], "facing": 180, "bearing": 270}
    assert found["7"]["properties"].items() >= wanted.items()
    (entrance,) = moved_to(UTM, [found["Entrance 1"]["geometry"]["coordinates"]])
    assert entrance == pytest.approx((500_000, 6_220_005), abs=1e-3)
    assert "violation" in document["warnings"][0]
    again = read_file(path, ReadOptions(georeference=FRAME))
    assert again.layers == ["Areas", "Stands", "Zones", "Entrances"]
    assert areas(again) == pytest.approx([900, 12, 4 * np.pi, 0], rel=1e-3)


def test_a_site_is_cut_at_the_antimeridian(path):
    frame = Georeference(crs="+proj=aeqd +lat_0=-17 +lon_0=180 +datum=WGS84", origin=(0, 0))
    document = exported(project_of(fair(box(-40, 0, 60, 50)), georeference=frame), path)
    halves = bodies(document, "Areas")[0].geoms
    found = [EARTH.geometry_area_perimeter(half)[0] for half in halves]
    assert found == pytest.approx([2000, 3000], rel=1e-4)


@pytest.mark.parametrize("name", ["line-8x2", "racks-discs-7"])
def test_only_flat_problems_go_on_a_map(path, name):
    with pytest.raises(ls.InputError, match="a fair or a floor"):
        exported(project_of(case(name).problem, georeference=FRAME), path)


def test_a_floor_leaves_out_what_is_not_placed(path):
    problem = case("boxes-plant-11").problem
    document = exported(project_of(problem, georeference=FRAME), path)
    names = {one["properties"]["name"] for one in document["features"]}
    assert names
    assert names.isdisjoint(item.id for item in problem.items)


@pytest.mark.parametrize(
    ("problem", "frame", "message"),
    [
        (fair(box(0, 0, 9, 9)), None, "needs"),
        (fair(), FRAME, "empty"),
        (fair(box(0, 0, 1e12, 9)), FRAME, "too far"),
        (fair(box(0, 0, 9, 9)), Georeference(crs="EPSG:4326", origin=plot()[0]), "no projection"),
    ],
)
def test_what_has_no_place_on_a_map(path, problem, frame, message):
    with pytest.raises(InputError, match=message):
        ls.export(project_of(problem, georeference=frame), path)
