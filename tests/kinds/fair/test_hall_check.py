"""Requests that cannot be met are refused with their cause, and close ones are not."""

import pytest

from layout_studio.core.errors import InputError
from layout_studio.kinds.fair.problem.check import check
from tests.kinds.fair.test_egress import hall
from tests.kinds.fair.test_hall_score import DOOR, LONG, SMALL, show
from tests.support import box, case, fair

A, B, C = ({"id": name} for name in "ABC")
CORNERS = box(0, 0, 2, 2), box(28, 0, 30, 2)
WALL = box(20, 0, 21, 40)


def spaced(*rules, zones=CORNERS):
    spacing = [dict(zip(("from", "to", "least", "most"), rule, strict=False)) for rule in rules]
    return show(*zones, exhibitors=[A, B, C], spacing=spacing)


def lane(width, open_sides):
    return fair(box(0, 0, width, 4), aisle=2, exhibitors=[A | {"open_sides": open_sides}])


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (hall().replace(access=None), "Exits need a passage"),
        (hall().replace(egress={}), "There is no exit"),
        (hall(exits=((0, 5), (35, 5))), "Exit 2 is 5 m from the outline"),
        (hall(box(39, 0, 40, 10)), "Exit 2 is blocked by Zone 1"),
        (hall(WALL), "Exit 2 cannot be reached from an entrance, even without stands"),
        (hall(exits=((0, 5),), max_dead_end=6), "Exit 1 is the only exit"),
        (hall(exits=((0, 5), (0, 6)), max_dead_end=6), "The exits are side by side"),
        (hall(clear=3, max_travel=2), "within 2 m of an exit, but keep 3 m clear"),
        (show(access=DOOR | {"destinations": [(35, 5)]}), r"Destination 1 .* is 5 m outside"),
        (show(box(5, 5, 15, 15), access=DOOR | {"destinations": [(9, 9)]}), "blocked by Zone 1"),
        (
            show(WALL, access=DOOR | {"connected": True, "entrances": [(0, 5), (30, 5)]}),
            "Entrance 2 .* is cut off from entrance 1",
        ),
        (show(types=[SMALL | {"share": 0.7}, LONG | {"share": 0.5}]), "add up to 120%. Lower"),
        (show(types=[SMALL | {"share": 0.3}, LONG | {"share": 0.5}]), "add up to 80%. Raise"),
        (
            show(types=[SMALL | {"most": 1}], exhibitors=[A | {"type": "S"}, B | {"type": "S"}]),
            '"S" is ordered by 2 exhibitors, but may have at most 1 stand',
        ),
        (show(types=[SMALL | {"most": 1}], exhibitors=[A, B]), "the types allow at most 1"),
        (show(exhibitors=[A, B], market={"stalls": 1}), "the market has only 1"),
        (show(types=[SMALL, {"id": "XL", "size": (31, 31), "least": 1}]), '"XL" .* fits nowhere'),
        (lane(4, 2), "A needs 2 open sides"),
        (show(types=[SMALL | {"least": 101}]), "909 m² .* only 900 m².*: 9 m² too much"),
        (spaced(("A", "B", 10), ("B", "A", 0, 5)), "at least 10 m from B, but also at most 5 m"),
        (spaced(("A", "B", 50)), "the floor allows 41.13 m at most"),
        (spaced(("A", "B", 20), ("A", "C", 0, 1), ("B", "C", 0, 1)), "both must be near C"),
        (spaced(("A", "Zone 1", 0, 3), ("A", "Zone 2", 0, 3)), "which are 26 m apart"),
        (
            spaced(("A", "Zone 1", 0, 1), zones=[{"shape": CORNERS[0], "clearance": 3}]),
            "within 1 m of Zone 1, but no stand can be nearer",
        ),
    ],
)
def test_the_cause_is_named(problem, cause):
    with pytest.raises(InputError, match=cause):
        check(problem)


@pytest.mark.parametrize(
    "problem",
    [
        case("hall-exhibitors").problem,
        case("hall-l-shaped").problem.in_units("mm"),
        hall(exits=((0, 5),)),
        hall(exits=((0, 5),), max_dead_end=25),
        hall(exits=((0, 0), (40, 40)), max_travel=10, max_dead_end=0),
        hall(box(39, 0, 40, 4)),
        show(types=[SMALL | {"share": 0.6}, LONG | {"share": 0.5}]),
        show(types=[SMALL | {"share": 0.3}, LONG]),
        show(types=[SMALL, {"id": "XL", "size": (31, 31)}]),
        show(types=[{"id": "All", "size": (30, 30), "least": 1}], access=None),
        lane(7, 3),
        spaced(("A", "B", 5), ("A", "C", 0, 0), ("B", "C", 0, 0)),
        spaced(("A", "Zone 1", 0, 10), ("A", "Zone 2", 0, 10)),
    ],
)
def test_what_may_have_a_layout_is_left_to_the_solver(problem):
    assert check(problem) is None
