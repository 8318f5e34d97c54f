"""Corner stands, walks, and the entrances that they depend on."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
import shapely

import layout_studio as ls
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import turned
from layout_studio.core.shapes import Polygon
from layout_studio.core.walking.shortest_walks import shortest_walks
from layout_studio.kinds.fair.drawing.tables import tables
from layout_studio.kinds.fair.problem.check import check
from tests.kinds.fair.test_score import stand
from tests.kinds.fair.test_walking import FAR_STAND, hall
from tests.support import box

ROW = [stand(1, 15, 1.5), stand(2, 15, 4.5), stand(3, 15, 7.5)]


def column(problem, stands, header):
    (table,) = tables(problem, ls.Layout(placements=stands))
    return [row[table.headers.index(header)] for row in table.rows]


def terms(problem, *stands):
    return ls.score(problem, ls.Layout(placements=stands)).terms


@pytest.mark.parametrize(
    ("problem", "corners"),
    [
        (hall(), ["no", "no", "yes"]),
        (hall(box(14, 10, 16, 11)), ["no", "no", "no"]),
        (hall({"shape": box(14, 10, 16, 11), "walkable": True}), ["no", "no", "yes"]),
        (hall().replace(access=None), ["yes", "no", "yes"]),
        (hall(box(14, 10, 16, 11)).replace(access=None), ["yes", "no", "no"]),
    ],
)
def test_corner_stands(problem, corners):
    assert column(problem, ROW, "Corner") == corners
    assert terms(problem, *ROW)["corner_stands"] == corners.count("yes")


def test_a_stand_of_another_row_takes_a_corner_away():
    stands = [*ROW, stand(4, 15, 10.5, 90)]
    assert column(hall().replace(access=None), stands, "Corner") == ["yes", "no", "no", "yes"]


def test_a_pillar_in_a_cross_aisle_leaves_both_corners():
    stands = [stand(1, 15, 7.5), stand(2, 15, 13.5)]
    problem = hall(box(13.5, 9, 14.7, 9.8), box(13, 0, 17, 6), box(13, 15, 17, 20))
    assert column(problem, stands, "Corner") == ["yes", "yes"]


def test_a_longer_row_behind_leaves_both_corners():
    places = [(15, 1.5), (15, 7.5), (13.5, 2, 180)]
    stands = [stand(n, *place).replace(size=(1.5, 3)) for n, place in enumerate(places)]
    assert column(hall(box(14, 9, 16, 12)), stands, "Corner")[:2] == ["yes", "yes"]


def test_an_open_site_has_no_walks():
    figures = terms(hall().replace(access=None), *ROW)
    assert figures["rentable_area"] == 27
    assert not {"longest_walk", "unreachable"} & set(figures)


def test_walks_start_at_the_nearest_entrance_and_end_at_the_front():
    problem = hall(box(28, 0, 29, 30), entrances=[(0, 15), (10, 0)])
    stands = [FAR_STAND, stand(2, 10, 8, 270), stand(3, 26, 25)]
    diagonal = round(1 + math.hypot(12.5, 14) + 1, 2)
    assert column(problem, stands, "Walk (m)") == [diagonal, 6.5, "unreachable"]
    assert terms(problem, *stands)["longest_walk"] == pytest.approx(diagonal, abs=0.01)


def test_a_walk_goes_round_a_wall_with_a_gap_too_narrow():
    problem = hall(box(10, 0, 13.5, 14.5), box(10, 15.5, 13.5, 25))
    tangent = math.sqrt(9**2 + 10**2 - 1)
    arc = math.atan2(10, 9) + math.atan2(1, tangent)
    walk = 1 + 2 * (tangent + arc) + 3.5 + 1
    assert terms(problem, FAR_STAND)["longest_walk"] == pytest.approx(walk, rel=0.005)


@pytest.mark.parametrize("seed", range(8))
def test_walks_match_a_visibility_graph(seed):
    random = np.random.default_rng(seed)
    corners = random.integers(1, 16, (12, 2))
    obstacles = shapely.box(*corners.T, *(corners + random.integers(1, 4, (12, 2)) + 0.5).T)
    parts = shapely.get_parts(shapely.box(0, 0, 20, 20) - shapely.union_all(obstacles))
    floor = max(parts, key=shapely.area)
    ends = random.uniform(0, 20, (30, 2))
    ends = ends[shapely.contains_xy(floor, ends)]
    points = map(tuple, [(0, 7), *ends, *shapely.get_coordinates(floor)])
    pairs = list(itertools.combinations(points, 2))
    clear = itertools.compress(pairs, shapely.covers(floor, shapely.linestrings(pairs)))
    graph = nx.Graph([(a, b, {"weight": math.dist(a, b)}) for a, b in clear])
    expected = nx.single_source_dijkstra_path_length(graph, (0, 7))
    walks = shortest_walks(floor, np.array([[0.0, 7.0]]), np.zeros(1), ends)
    assert walks == pytest.approx([expected[tuple(end)] for end in ends], abs=1e-4)


@pytest.mark.parametrize("degrees", [17.3, 30, 45, 71, 133])
def test_turning_the_hall_changes_no_walk(degrees):
    def walks(angle):
        area = Polygon(points=turned(box(0, 0, 45, 30).points, angle).tolist())
        problem = hall(areas=[area], entrances=[turned((0, 2), angle).tolist()])
        places = [(x, y) for x in (7.5, 16.5, 25.5, 34.5) for y in (1.5, 7.5, 10.5, 19.5, 28.5)]
        centers = turned(places, angle).tolist()
        return column(problem, [stand(n, *xy, angle) for n, xy in enumerate(centers)], "Walk (m)")

    assert walks(degrees) == pytest.approx(walks(0), rel=0.005)


def test_walks_cross_a_floor_with_hundreds_of_obstacles():
    posts = [shapely.box(x, y, x + 1, y + 1) for x in range(1, 32, 2) for y in range(1, 32, 2)]
    floor = shapely.box(0, 0, 33, 33) - shapely.union_all(posts)
    ends = np.array([[32.5, 10.5], [0.5, 32.5]])
    walks = shortest_walks(floor, np.array([[0.5, 10.5]]), np.array([3.0]), ends)
    assert walks == pytest.approx([35, 25], abs=1e-4)


@pytest.mark.parametrize(
    ("entrance", "message"),
    [
        ((-2.5, 15), r"Entrance 2 at \(-2.5; 15\) is 2.5 m outside the exhibition area"),
        ((11, 11), r"Entrance 2 at \(11; 11\) lies inside Zone 1"),
    ],
)
def test_a_misplaced_entrance_is_named(entrance, message):
    with pytest.raises(InputError, match=message):
        check(hall(box(10, 10, 12, 12), entrances=[(10, 11), entrance]))
