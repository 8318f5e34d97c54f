import itertools
import math

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.racks.problem.hulls import ParaboloidHull
from layout_studio.kinds.racks.scoring.clearance import gaps_between, near_pairs
from layout_studio.kinds.racks.scoring.placed import Placed
from tests.kinds.racks import modules
from tests.support import box, messages

CAN = {"type": "cylinder", "radius": 1, "height": 2}
BRICK = {"type": "cuboid", "length": 4, "width": 2, "height": 1}
BALL = {"type": "sphere", "radius": 2}
WEDGE = {"type": "prism", "points": [(10, 10), (10, 13), (16, 10)], "height": 2}
WIDE = {"type": "cylinder", "radius": 10, "height": 8}


def module(*shapes, container=WIDE, racks=(0,), **fields):
    items = [{"id": "ABCD"[n], "shape": shape, "mass": 6} for n, shape in enumerate(shapes)]
    return ls.RacksProblem(container=container, racks=racks, items=items, **fields)


def at(problem, *places):
    """Each place is x and y, then perhaps an angle and a rack."""
    rough = [
        ls.Placement(item=item.id, center=(x, y, 0), angle=angle, rack=rack)
        for item, place in zip(problem.items, places, strict=True)
        for x, y, angle, rack in [(*place, 0, 0)[:4]]
    ]
    return problem.seated(rough)


def moments(problem, *places):
    terms = ls.score(problem, ls.Layout(placements=at(problem, *places))).terms
    return [terms[name] for name in ("Jx", "Jy", "Jz", "Jxy", "Jxz", "Jyz")]


@pytest.mark.parametrize(
    ("shape", "angle", "own"),
    [
        (CAN, 20, [3.5, 3.5, 3, 0]),
        (BALL, 20, [9.6, 9.6, 9.6, 0]),
        (BRICK, 0, [2.5, 8.5, 10, 0]),
        (BRICK, 30, [4, 7, 10, 1.5 * math.sqrt(3)]),
        (WEDGE, 0, [5, 14, 15, -3]),
        (WEDGE, 90, [14, 5, 15, 3]),
    ],
)
def test_inertia_of_each_shape_turned_and_offset(shape, angle, own):
    assert moments(module(shape), (3, 1, angle)) == pytest.approx([*own, 0, 0])
    # Two of them, 2 by 4 by 4 apart: each adds m·d² for half that distance.
    pair = moments(module(shape, shape, racks=(0, 4)), (0, 0, angle), (2, 4, angle, 1))
    assert pair == pytest.approx(2 * np.array([*own, 0, 0]) + 12 * np.array([8, 5, 5, 2, 2, 4]))


@pytest.mark.parametrize(
    ("container", "furthest"),
    [
        (WIDE, 9),
        ({"type": "cuboid", "length": 8, "width": 3, "height": 3}, 3),
        ({"type": "cone", "bottom_radius": 6, "top_radius": 2, "height": 4}, 3),
        ({"type": "cone", "bottom_radius": 3, "top_radius": 9, "height": 4}, 2),
        ({"type": "paraboloid", "radius": 8, "height": 8 / 3}, 3),
        ({"type": "dome", "radius": 2.4, "sphere_radius": 2.5}, 0.5),
    ],
)
def test_an_objects_top_must_fit_too(container, furthest):
    problem = module(CAN, container=container)
    assert messages(problem, *at(problem, (furthest, 0))) == []
    assert "sticks out" in messages(problem, *at(problem, (furthest + 0.001, 0)))[0]


def test_the_distance_to_a_paraboloid_matches_sampling():
    hull, rng = ParaboloidHull(radius=2, height=5), np.random.default_rng(0)
    points = np.vstack([rng.uniform((0, 0, 0), (3, 0, 6), (50, 3)), (0, 0, 1), (0, 0, 4.9)])
    out = np.linspace(0, 4, 40_001)
    nearest = np.hypot(out - points[:, :1], 5 - 1.25 * out**2 - points[:, 2:]).min(axis=1)
    assert np.abs(hull.wall_distance(points)) == pytest.approx(nearest, abs=1e-4)


@pytest.mark.parametrize(
    ("problem", "places", "faults"),
    [
        (module(BALL, BRICK), [(0, 0), (2 + math.sqrt(3), 0)], []),
        (module(BALL, CAN), [(0, 0), (2.5, 0)], ["A overlaps B by 0.5 m"]),
        (module(BRICK, BRICK), [(0, 0), (2.75, 0, 90)], ["A overlaps B by 0.25 m"]),
        (module(CAN, CAN, clearance=1), [(0, 0), (2.5, 0)], ["A is 0.5 m from B and needs 1 m"]),
        (module(CAN, wall_clearance=1), [(8.5, 0)], ["A is 0.5 m from the wall and needs 1 m"]),
        (
            module(CAN, BRICK, racks=(0, 1.5)),
            [(0, 0), (0, 0, 0, 1)],
            ["A is 0.5 m too tall for rack 1"],
        ),
        (
            module(CAN, CAN, racks=(0, 4)),
            [(0, 0), (3, 0)],
            ["Rack 2 is empty, but every rack is to be used"],
        ),
        (
            module(CAN, zones=[{"id": "Duct", "rack": 0, "shape": box(0, -5, 2, 5)}]),
            [(2.6, 0)],
            ["A overlaps Duct by 0.4 m"],
        ),
        (
            module(CAN, inertia={"axial": (None, None, 2)}),
            [(0, 0)],
            ["Jz is 3 kg·m²; its limit is 2 kg·m²"],
        ),
        (
            module(CAN, goal="smallest", tolerance=1),
            [(20, 0)],
            ["The centre of mass is 20 m off target; the limit is 1 m"],
        ),
    ],
)
def test_violations(problem, places, faults):
    assert messages(problem, *at(problem, *places)) == faults


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (module({**CAN, "height": 9}), "A is too tall for every rack: it is 9 m high.*8 m"),
        (module({**BRICK, "length": 20}), "A is too wide for every rack"),
        (module(CAN, racks=(0, 4)), "2 racks and only 1 object"),
        (module(CAN, CAN, racks=(0, 9)), "Rack 2, at 9 m, is outside the container"),
        (module({**WEDGE, "points": [(0, 0), (4, 0), (1, 1), (0, 4)]}), "A is concave"),
        (
            module(CAN, container={"type": "dome", "radius": 3, "sphere_radius": 3}),
            "must be larger",
        ),
    ],
)
def test_bad_input(problem, cause):
    with pytest.raises(ls.LayoutStudioError, match=cause):
        ls.solve(problem)


@pytest.mark.parametrize(
    "flaw",
    [{"rack": 3}, {"shape": {"type": "polygon", "points": [(0, 0), (1, 1), (1, 0), (0, 1)]}}],
)
def test_a_faulty_zone_does_not_count_while_it_is_switched_off(flaw):
    zone = {"id": "Duct", "rack": 0, "shape": box(0, 0, 1, 1), **flaw}
    disabled = module(CAN, zones=[zone | {"enabled": False}])
    assert ls.solve(disabled, time_limit=None, threads=1, steps=5).placements
    with pytest.raises(ls.InputError, match="Duct"):
        ls.solve(module(CAN, zones=[zone]))


@pytest.mark.parametrize("spread", [2, 10, 500])
@pytest.mark.parametrize("within", [0, 1.5])
def test_near_pairs_are_those_of_a_full_comparison(spread, within):
    problem, rng = modules.module(24), np.random.default_rng(spread)
    places = [(*rng.uniform(-spread, spread, 2), 15 * n, n % 3 // 2) for n in range(24)]
    placed = Placed(problem, ls.Layout(placements=at(problem, *places)))
    pairs = [
        (a, b) for a, b in itertools.combinations(range(24), 2) if places[a][3] == places[b][3]
    ]
    gaps = gaps_between(placed, *np.transpose(pairs))
    found = [gap for *_, batch in near_pairs(placed, within) for gap in batch]
    assert min(found) == min(gaps)
    assert sorted(g for g in found if g < within) == sorted(g for g in gaps if g < within)


def test_a_mass_must_be_positive():
    with pytest.raises(ls.InputError, match=r'mass \(of "A"\): should be greater than 0'):
        module(CAN).items[0].replace(mass=0)


def test_the_number_of_racks_has_a_limit():
    assert len(module(CAN, racks=tuple(range(100))).racks) == 100
    with pytest.raises(ls.InputError, match="racks: should have at most 100 entries"):
        module(CAN).replace(racks=tuple(range(101)))
