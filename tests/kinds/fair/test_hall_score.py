"""Types, open sides, revenue and exhibitors."""

import pytest

import layout_studio as ls
from layout_studio.core.ref import Ref
from layout_studio.core.scaling import scaled
from layout_studio.core.shapes import Circle
from layout_studio.core.units import METRES
from layout_studio.kinds.fair.problem.direction import outmoded
from layout_studio.kinds.fair.scoring.evaluation import Evaluation
from tests.support import box, case, fair, messages

SMALL = {"id": "S", "size": (3, 3), "price": 100}
LONG = {"id": "L", "size": (3, 6)}
DOOR = {"passage": 2, "entrances": [(0, 15)]}


def show(*zones, types=(SMALL, LONG), **changes):
    return fair(box(0, 0, 30, 30), zones=zones, stand_types=types, **{"access": DOOR, **changes})


def stand(number, x, y, angle=0, size=(3, 3), type="S", **fields):
    return ls.Placement(
        item=str(number), center=(x, y), size=size, angle=angle, type=type, **fields
    )


def judged(problem, *stands):
    return ls.score(problem, ls.Layout(placements=stands))


ROW = [stand(1, 15, 1.5), stand(2, 15, 4.5), stand(3, 15, 7.5)]


@pytest.mark.parametrize(
    ("name", "revenue"), [("hall-cut-corner", 728_774), ("hall-l-shaped", 1_309_484)]
)
@pytest.mark.parametrize("units", ["m", "ft", "mm"])
def test_the_stored_plans_are_valid(name, revenue, units):
    scenario, factor = case(name), 1 / METRES[units]
    score = ls.score(scenario.problem.scaled(factor), scaled(scenario.layout, factor))
    assert score.violations == []
    assert (score.headline.key, score.objective) == ("revenue", pytest.approx(revenue, rel=1e-9))


def test_an_empty_hall_lacks_its_orders():
    score = judged(case("hall-exhibitors").problem)
    assert [len(fault.subjects) for fault in score.violations] == [1, 120]
    assert score.violations[0].message == 'The type "Island" has 0 stands, but needs at least 2'
    assert (score.terms["exhibitors_seated"], score.terms["exit_width"]) == (0, pytest.approx(18))


def test_sizes_follow_the_type():
    turned = stand(1, 15, 15, size=(6, 3), type="L")
    assert "is 6 m by 3 m, but" in messages(show(), turned)[0]
    assert messages(show(types=[LONG | {"turn": True}]), turned) == []
    assert messages(show(), stand(1, 15, 15, type=None)) == ["Stand 1 has no type"]


def test_a_locked_stand_of_any_size_is_priced_by_area():
    score = judged(show(), stand(2, 15, 15, size=(3, 4.5), locked=True, status="sold"), ROW[0])
    assert (score.violations, score.objective) == ([], pytest.approx(250))
    assert [score.terms[f"area_{key}"] for key in ("sold", "reserved", "free")] == [13.5, 0, 9]


@pytest.mark.parametrize(
    ("zones", "last"),
    [
        ([], 3),
        ([box(16, 11, 17, 12)], 3),
        ([box(16.4, 10.9, 17, 12)], 2),
        ([{"shape": box(13, 9, 17, 12), "walkable": True}], 3),
        ([{"shape": box(13.5, 9, 13.8, 9.3), "column": True}], 3),
        ([{"shape": box(14.8, 10, 15.2, 10.4), "column": True}], 2),
    ],
)
def test_open_sides_and_their_premium(zones, last):
    problem = show(*zones, side_premium=0.1)
    assert Evaluation(problem, ls.Layout(placements=ROW)).open_sides.tolist() == [2, 2, last]
    assert judged(problem, *ROW).objective == pytest.approx(310 + 10 * last)


def test_without_access_an_open_side_needs_an_aisle():
    layout = ls.Layout(placements=[stand(1, 15, 4)])
    assert Evaluation(show(), layout).open_sides.tolist() == [4]
    assert Evaluation(show(access=None), layout).open_sides.tolist() == [3]


def test_a_type_needs_its_open_sides():
    assert messages(show(types=[SMALL | {"open_sides": 3}]), *ROW) == [
        f'Stand {n} has 2 open sides, but the type "S" needs 3' for n in (1, 2)
    ]


@pytest.mark.parametrize(("x", "revenue"), [(15, 80), (13.3, 80), (13.2, 100), (13, 100)])
def test_a_stand_may_enclose_or_touch_a_column(x, revenue):
    column = {"shape": Circle(center=(x, 15), radius=0.3), "column": True, "clearance": 1}
    score = judged(show(column, column_discount=0.2), stand(1, 15, 15))
    assert (score.violations, score.objective) == ([], pytest.approx(revenue))


@pytest.mark.parametrize(
    ("wish", "faults"),
    [
        ({"least": 3, "most": 3}, []),
        ({"least": 4}, ["but needs at least 4"]),
        ({"most": 2}, ["but may have at most 2"]),
        ({"share": 2 / 3}, []),
        ({"share": 0.5}, ["but its share of 50% means 1 to 2 of the 3"]),
    ],
)
def test_counts_and_shares(wish, faults):
    expected = [f'The type "S" has 3 stands, {fault}' for fault in faults]
    assert messages(show(types=[SMALL | wish]), *ROW) == expected


def test_each_exhibitor_gets_one_stand_as_ordered():
    orders = [{"id": "A", "type": "L"}, {"id": "B", "open_sides": 3}, {"id": "C"}]
    stands = [one.replace(exhibitor=name) for one, name in zip(ROW, "ABB", strict=True)]
    assert messages(show(exhibitors=orders), *stands, stand(4, 5, 5, exhibitor="D")) == [
        "C has no stand",
        'Stand 1 is not of the type "L", which A ordered',
        "B has 2 stands: 2 and 3",
        "Stand 2 has 2 open sides, but B needs 3",
        "Stand 4 belongs to D, who is not among the exhibitors",
    ]


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ({"to": "B", "least": 3, "most": 3}, None),
        ({"to": "B", "least": 4}, "A is 3 m from B, but must be at least 4 m away"),
        ({"to": "Zone 1", "most": 7}, "A is 7.5 m from Zone 1, but must be at most 7 m away"),
        ({"to": "Zone 2", "most": 1}, None),
    ],
)
def test_spacing(rule, fault):
    problem = show(
        Circle(center=(25, 2), radius=1),
        {"shape": box(0, 28, 2, 30), "enabled": False},
        exhibitors=[{"id": "A"}, {"id": "B"}],
        spacing=[{"from": "A", **rule}],
    )
    score = judged(problem, ROW[0].replace(exhibitor="A"), ROW[2].replace(exhibitor="B"))
    found = [(one.message, one.subjects[-1]) for one in score.violations]
    assert found == ([(fault, Ref("spacing", 0))] if fault else [])


def test_a_market_has_no_more_stalls_than_wanted():
    assert messages(show(market={"stalls": 3}), *ROW) == []
    assert messages(show(market={"stalls": 2}), *ROW) == [
        "There are 3 stalls, but the market has only 2"
    ]


def test_stands_may_not_cut_off_an_entrance_or_a_destination():
    wall = [stand(n, 15, 1.5 + 3 * n, 180) for n in range(10)]
    both = DOOR | {"entrances": [(0, 15), (30, 15)], "destinations": [(30, 5)]}
    assert messages(show(access=both), *wall) == []
    assert messages(show(access=both | {"connected": True}), *wall[1:]) == []
    assert messages(show(access=both | {"connected": True}), *wall) == [
        "Entrance 2 at (30; 15) is cut off from entrance 1"
    ]
    assert messages(show(access=both | DOOR), *wall) == [
        "Destination 1 at (30; 5) cannot be reached from an entrance"
    ]


def test_only_strips_limit_a_proof():
    assert fair(box(0, 0, 9, 9), access=DOOR, numbering="letters").proof_scope
    assert show().proof_scope == fair(perimeter=True).proof_scope == ""


def test_wall_rows_and_end_caps_do_not_outmode_a_layout():
    problem = show(perimeter=True, angle=30)
    walls = [stand(n, 1.5, 1.5 + 3 * n) for n in range(5)]
    inner = [stand(5, 10, 10, 30), stand(6, 20, 10, 120), stand(7, 20, 20, 300)]
    layout = ls.Layout(placements=walls + inner, fingerprint="other")
    assert not outmoded(problem, layout)
    assert not outmoded(problem.replace(angle="best"), layout)
    assert outmoded(problem.replace(angle=0), layout)
