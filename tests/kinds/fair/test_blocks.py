"""The hall solver. Every layout that a solve returns has passed the score."""

import itertools
import math
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import shapely

import layout_studio as ls
from layout_studio.core.geometry import turned
from layout_studio.kinds.fair.methods.blocks.division import Divider
from layout_studio.kinds.fair.methods.blocks.fronts import facing_drawn_aisles
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.orders import SIDES, Orders
from layout_studio.kinds.fair.methods.blocks.price_list import PriceList
from layout_studio.kinds.fair.methods.blocks.solver import solve
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.kinds.judge import Judge
from layout_studio.solving.run import Options, Run, Stopped
from tests.support import box, fair

CASES = Path(__file__).parents[2] / "cases"
SMALL = {"id": "Small", "size": (3, 3)}
WIDE = {"id": "Wide", "size": (3, 6)}
PENINSULA = {"id": "Peninsula", "size": (6, 6), "open_sides": 3}
ISLAND = {"id": "Island", "size": (6, 9), "open_sides": 4}


def case(name):
    return ls.load(CASES / f"{name}.layout.json").scenarios[0].problem


def hall(width=48, depth=33, doors=None, limits=None, **changes):
    doors = doors or [(width / 2, 0), (width / 2, depth)]
    exits = [{"id": f"Exit {n}", "center": at, "width": 3} for n, at in enumerate(doors, 1)]
    fields = {
        "perimeter": True,
        "angle": "best",
        "access": {"passage": 2, "entrances": doors[:1], "connected": True},
        "egress": {"exits": exits, "clear": 3, "max_dead_end": 6, **(limits or {})},
    }
    return fair(box(0, 0, width, depth), **fields | changes)


def exactly(kind, count):
    return kind | {"least": count, "most": count}


def solved(problem, steps=2, **options):
    return ls.solve(problem, time_limit=None, steps=steps, threads=1, **options)


def bodies(layout):
    return shapely.polygons(Stands.of(layout.placements).corners)


def blocks(layout):
    return shapely.get_parts(shapely.union_all(bodies(layout), grid_size=1e-6))


@pytest.mark.parametrize(
    ("name", "revenue"),
    [("hall-cut-corner", 765_000), ("hall-l-shaped", 1_360_000), ("hall-exhibitors", 765_213)],
)
def test_the_cases_earn_more_than_a_plain_plan(name, revenue):
    assert solved(case(name)).objective >= revenue


def test_blocks_are_full_rectangles_an_aisle_apart():
    found = blocks(solved(hall(stand_types=[SMALL, WIDE | {"least": 9}, exactly(ISLAND, 1)])))
    inner = [one for one in found if box_of(hall()).exterior.distance(one) > 1]
    assert len(inner) >= 3
    assert all(one.area == pytest.approx(one.envelope.area) for one in inner)
    assert min(a.distance(b) for a in inner for b in found if a is not b) > 3 - 1e-4


def box_of(problem):
    return shapely.Polygon(problem.areas[0].shape.points)


def test_a_high_premium_buys_no_chequerboard():
    plain, dear = (solved(hall(stand_types=[SMALL], side_premium=share)) for share in (0, 2))
    assert len(dear.placements) >= 0.95 * len(plain.placements)


def test_no_column_narrows_an_aisle_below_the_passage():
    problem = case("hall-cut-corner")
    found = blocks(solved(problem, steps=1))
    columns = [shapely.Polygon(zone.shape.points) for zone in problem.zones if zone.column]
    inner = [one for one in found if box_of(problem).exterior.distance(one) > 1]
    gaps = np.array([[column.distance(one) for one in inner] for column in columns])
    assert (gaps == 0).any(axis=1).mean() > 0.8
    assert gaps[gaps > 0].min() > problem.access.passage


def test_an_order_list_of_many_sizes_is_met_exactly():
    sizes = {(2, 4): 5, (3, 4): 6, (3, 7): 2, (3.5, 4.5): 1, (4, 5): 3, (5, 5): 2, (7, 12): 1}
    kinds = [exactly({"id": str(s), "size": s, "turn": True}, n) for s, n in sizes.items()]
    layout = solved(hall(stand_types=[*kinds, exactly(ISLAND, 1), SMALL]))
    counts = Counter(stand.type for stand in layout.placements)
    assert [counts[str(size)] for size in sizes] == list(sizes.values())
    assert layout.objective > 0.5 * 48 * 33


def test_shares_without_tolerance_are_met():
    kinds = [SMALL | {"share": 0.6}, WIDE | {"share": 0.3}, PENINSULA | {"share": 0.1}]
    layout = solved(hall(stand_types=kinds, mix_tolerance=0), steps=4)
    assert len(layout.placements) >= 50


def test_without_types_it_counts_stands():
    # Each long wall holds 12 beside its exit, each short one 7, and two bands 24 each.
    assert solved(hall()).objective >= 86


def test_the_plan_is_the_same_in_feet_at_an_angle_and_far_away():
    problem = hall(stand_types=[SMALL | {"price": 9}, exactly(ISLAND | {"price": 60}, 2)])

    def move(point):
        return tuple((turned(point, 33.3) + np.array([5e5, 6e6])).tolist())

    exits = [one.replace(center=move(one.center)) for one in problem.exits]
    far = problem.replace(
        areas=[one.replace(shape=one.shape.mapped(move)) for one in problem.areas],
        access=problem.access.replace(entrances=[exits[0].center]),
        egress=problem.egress.replace(exits=exits),
    )
    revenues = [solved(one).objective for one in (problem, problem.in_units("ft"), far)]
    assert revenues == pytest.approx([revenues[0]] * 3, rel=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"strips": "single"},
        {"cross_aisles": {"every": 3, "width": 4}},
        {"perimeter": False, "angle": 20},
        {"perimeter": False, "access": None, "egress": None},
        {"doors": [(0.8, 0), (48, 32)], "limits": {"clear": 0}},
        {"limits": {"max_travel": 30, "max_dead_end": 0}},
    ],
    ids=lambda changes: "-".join(changes),
)
def test_other_rules_are_kept(changes):
    problem = hall(stand_types=[SMALL, exactly(PENINSULA, 2)], **changes)
    assert solved(problem, steps=3).objective > 0.25 * 48 * 33


def test_sold_stands_are_built_into_the_new_blocks():
    problem = hall(stand_types=[SMALL, WIDE | {"least": 10}, exactly(PENINSULA, 2)])
    first = solved(problem)
    sold = [stand.replace(status="sold") for stand in first.placements[::5]]
    again = solved(problem, steps=8, start=ls.Layout(placements=sold))
    assert set(sold) <= set(again.placements)
    assert again.objective >= 0.95 * first.objective


def test_a_show_that_is_sold_out_gathers_at_the_entrance_and_is_proved():
    layout = solved(hall(60, 60, stand_types=[exactly(SMALL, 30), exactly(WIDE, 8)]))
    assert (layout.status, layout.objective) == ("optimal", 30 * 9 + 8 * 18)
    assert max(math.dist(stand.center, (30, 0)) for stand in layout.placements) < 42


def test_premiums_do_not_scatter_a_show_that_is_sold_out():
    kinds = [exactly(SMALL, 30), exactly(WIDE, 15), exactly(PENINSULA, 4), exactly(ISLAND, 2)]
    layout = solved(hall(80, 50, stand_types=kinds, side_premium=0.1), steps=12)
    assert len(blocks(layout)) <= 15


def test_stands_without_a_price_still_fill_the_hall():
    assert len(solved(hall(stand_types=[SMALL | {"price": 0}])).placements) >= 80


def test_separate_areas_take_their_own_directions():
    slanted = box(0, 0, 36, 24).mapped(lambda at: tuple((turned(at, 30) + 70).tolist()))
    problem = fair(box(0, 0, 36, 24), slanted, stand_types=[SMALL], angle="best")
    layout = solved(problem.replace(angle_per_area=True), steps=1)
    assert Counter(round(stand.angle) % 90 for stand in layout.placements) == {0: 72, 30: 72}


def test_no_bound_is_claimed_while_a_type_is_unlimited():
    assert solved(hall(stand_types=[SMALL]), steps=1).bound is None


def test_orders_that_do_not_fit_are_named():
    problem = hall(stand_types=[exactly(SMALL, 10), exactly(ISLAND, 12)])
    with pytest.raises(ls.NoLayoutError, match=r'for 1\d of the 22 ordered .* of "Island"'):
        solved(problem)


def test_steps_repeat():
    problem = hall(stand_types=[SMALL | {"share": 0.7}, WIDE], side_premium=0.1)
    assert solved(problem, steps=8).placements == solved(problem, steps=8).placements


def test_a_stop_is_obeyed_at_the_next_question():
    asked = itertools.count()
    run = Run(problem := hall(), Judge(problem), Options(stop=lambda: next(asked) >= 20))
    with pytest.raises(Stopped):
        solve(problem, run)
    assert next(asked) <= 22


@pytest.mark.parametrize("length", [6, 10, 17.5])
def test_a_division_keeps_to_its_stretch_and_its_stock(length):
    kinds = [exactly(WIDE | {"turn": True}, 2), exactly(PENINSULA, 1), SMALL]
    problem = hall(stand_types=kinds)
    orders = Orders(problem, (), 3, 1000)
    modules = Modules(problem, orders, 3, 2)
    prices = PriceList(modules, orders.values * np.repeat([3, 2, 1], SIDES), [2, 1, 99])
    spots = Divider(modules, prices, Profile(6), length).best(length).spots
    counts = Counter(spot.product // SIDES for spot in spots)
    assert (counts[0], counts[1]) == (2, length >= 12)
    assert sum(spot.depth * spot.frontage for spot in spots) == 6 * (length // 3 * 3)


def test_a_stand_with_only_its_back_on_a_drawn_aisle_is_turned_round():
    aisle = {"id": "Main", "shape": box(21, 0, 27, 33), "walkable": True}
    problem = hall(stand_types=[SMALL]).replace(zones=[aisle])
    places = (28.5, 0), (19.5, 0), (10, 180)
    stands = [ls.Placement(item="1", center=(x, 9), size=(3, 3), angle=a) for x, a in places]
    assert [one.angle for one in facing_drawn_aisles(stands, Ground(problem))] == [180, 0, 180]


def test_orders_that_fail_for_the_escape_limit_say_so():
    limits = {"max_travel": 15, "max_dead_end": None}
    with pytest.raises(
        ls.NoLayoutError, match=r"of the 60 ordered.*more than 15 m from every exit"
    ):
        solved(hall(stand_types=[exactly(SMALL, 60)], limits=limits))
