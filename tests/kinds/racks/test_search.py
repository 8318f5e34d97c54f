import pytest

import layout_studio as ls
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.layout import Placement
from tests.kinds.racks.modules import HULLS, ZONES, module
from tests.support import case, expected

CASES = "cylinder-60", "cone-45", "paraboloid-45", "cuboid-30", "dome-5", "low-target-8", "discs-7"


def solve(problem, method="search", steps=300, **options):
    return ls.solve(problem, method, time_limit=None, threads=1, steps=steps, **options)


@pytest.mark.parametrize("method", ["auto", "search"])
@pytest.mark.parametrize("name", CASES)
def test_cases(name, method):
    layout = solve(case(f"racks-{name}").problem, method, 2000)
    assert layout.objective <= expected(f"racks-{name}") + 1e-6


@pytest.mark.parametrize("hull", HULLS)
def test_every_shape_balances_in_every_hull_around_zones(hull):
    problem = module(20, HULLS[hull], zones=ZONES, clearance=0.05, wall_clearance=0.05)
    assert solve(problem).status == "optimal"


def test_a_balanced_layout_has_room_around_its_objects():
    problem = module(12)
    assert ls.score(problem, solve(problem)).terms["clearance"] > 0.3


def test_pins_and_locks_hold():
    problem = module(10)
    problem = problem.replace(
        items=[*problem.items[:5], *(i.replace(rack=1) for i in problem.items[5:])]
    )
    lock = Placement(item="Unit 2", rack=0, center=(2, 0.5, 0.45), angle=30, locked=True)
    layout = solve(problem, start=ls.Layout(placements=(lock,)))
    assert layout.status == "optimal"
    assert layout.placements[2] == lock
    assert {one.rack for one in layout.placements[5:]} == {1}


def test_objects_get_free_of_many_locked_ones():
    problem = module(80, goal="smallest")
    locks = [one.replace(locked=True) for one in solve(problem, steps=3).placements[::3]]
    layout = solve(problem, steps=1, seed=1, start=ls.Layout(placements=locks))
    assert set(locks) < set(layout.placements)


def test_the_part_of_a_zone_beyond_the_wall_takes_no_room():
    outline, hole = ([(-d, -d), (d, -d), (d, d), (-d, d)] for d in (9, 2.8))
    shape = {"type": "polygon", "points": outline, "holes": [hole]}
    problem = module(50, zones=[{"id": "Frame", "rack": 1, "shape": shape}])
    assert solve(problem, steps=30).status == "optimal"


def test_a_start_with_everything_in_one_spot_is_repaired():
    problem = module(10)
    heap = [Placement(item=item.id, rack=0, center=(0, 0, 0)) for item in problem.items[1:]]
    assert solve(problem, start=ls.Layout(placements=heap)).status == "optimal"


def test_an_inertia_limit_draws_the_objects_in():
    problem = module(12)
    limit = 0.6 * ls.score(problem, solve(problem)).terms["Jz"]
    limited = problem.replace(inertia={"axial": (None, None, limit), "products": (0, 0, 0)})
    layout = solve(limited)
    assert layout.status == "optimal"
    assert ls.score(problem, layout).terms["Jz"] <= limit * (1 + 1e-8)


def test_the_choice_of_racks_meets_a_target_height():
    problem = module(24)
    moment = sum(
        item.mass * (problem.racks[n % 3 == 0] + item.shape.height / 2)
        for n, item in enumerate(problem.items)
    )
    height = moment / sum(item.mass for item in problem.items)
    assert solve(problem.replace(target=(0.1, 0, height))).objective < 1e-7


def test_a_target_out_of_reach_is_approached():
    problem = module(1, racks=(0,), target=(5, 0, None))
    assert solve(problem, steps=20).objective == pytest.approx(5 - 3 + 0.4, abs=1e-6)


def test_a_few_objects_give_up_height_to_get_further_sideways():
    cone = HULLS["cone"] | {"top_radius": 0.5}
    problem = module(5, cone, racks=(0, 1.2, 2.4), target=(3, 0, 1.5), every_rack_used=False)
    assert solve(problem, steps=800).objective < 1.015


def test_four_squares_close_up_into_one():
    shape = {"type": "cuboid", "length": 1, "width": 1, "height": 1}
    items = [{"id": str(n), "shape": shape, "mass": 1} for n in range(4)]
    problem = module(0, racks=(0,), items=items, goal="smallest", tolerance=0)
    assert solve(problem).objective == pytest.approx(2**0.5, abs=1e-6)


def test_the_same_seed_and_steps_repeat():
    problem = module(8, goal="smallest")
    assert solve(problem, steps=40).placements == solve(problem, steps=40).placements


def test_steps_end_a_search_that_finds_nothing():
    ball = {"type": "sphere", "radius": 1.6}
    items = [{"id": name, "shape": ball, "mass": 1} for name in "AB"]
    with pytest.raises(NoLayoutError):
        solve(module(0, racks=(0,), items=items), steps=30)
