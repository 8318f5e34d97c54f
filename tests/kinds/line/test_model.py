import pytest

import layout_studio as ls
from layout_studio.kinds.line.scoring.connections import Connections
from tests.support import messages

PROBLEM = ls.LineProblem(
    length=30,
    clearance=1,
    items=[
        {"id": "Pump", "length": 2, "depth": 2},
        {"id": "Tank", "length": 4},
        {"id": "Mill", "length": 2},
    ],
    zones=[{"id": "Stairwell", "start": 12, "end": 16, "depth": 4}],
    links=[
        {"from": "Pump", "to": "Tank", "cost": 3},
        {"from": "Stairwell", "to": "Pump", "cost": 2},
    ],
    gaps=[{"from": "Pump", "to": "Mill", "distance": 7}],
)


def at(*centers):
    return [
        ls.Placement(item=i.id, center=(x,)) for i, x in zip(PROBLEM.items, centers, strict=False)
    ]


def test_costs_along_and_across():
    layout = ls.Layout(placements=at(1, 5, 20))
    terms = ls.score(PROBLEM, layout).terms
    assert (terms["cost"], terms["cost_across"]) == (3 * 4 + 2 * 13, 3 * 1 + 2 * 3)
    points, loads = Connections.of(PROBLEM, layout).crossing()
    assert (points.tolist(), loads.tolist()) == ([1, 5, 14], [5, 2])


@pytest.mark.parametrize(
    ("centers", "faults"),
    [
        ((1, 5, 10), []),
        ((1, 5), ["Mill is not placed"]),
        ((11.4, 5, 25), ["Pump overlaps Stairwell by 0.4 m"]),
        ((1, 4.5, 25), ["Pump is 0.5 m from Tank and needs 1 m"]),
        ((1, 5, 9), ["Pump is 6 m from Mill and needs 7 m"]),
        ((1, 5, 29.5), ["Mill runs 0.5 m past the end of the line"]),
    ],
)
def test_violations(centers, faults):
    assert messages(PROBLEM, *at(*centers)) == faults


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"links": [{"from": "Pump", "to": "Fan", "cost": 1}]}, r'links\[0\].*unknown id "Fan"'),
        ({"links": [{"from": "Pump", "to": "Tank", "cost": -1}]}, r"links\[0\].cost.*at least 0"),
        ({"links": [{"from": "Pump", "to": "Pump", "cost": 1}]}, '"Pump" to itself'),
        ({"zones": [{"id": "Pump", "start": 1, "end": 2}]}, '"Pump" is used twice'),
        ({"zones": [{"id": "Stairwell", "start": 2, "end": 1}]}, "ends before it starts"),
    ],
)
def test_malformed(changes, cause):
    with pytest.raises(ls.InputError, match=cause):
        PROBLEM.replace(**changes)


@pytest.mark.parametrize(
    ("lengths", "cause"),
    [
        ([14], "U0 is 14 m long; the longest free stretch is 13 m"),
        ([9, 9, 9], "need 28 m.*only 24 m"),
    ],
)
def test_objects_that_cannot_fit(lengths, cause):
    items = [{"id": f"U{n}", "length": length} for n, length in enumerate(lengths)]
    with pytest.raises(ls.NoLayoutError, match=cause):
        ls.solve(PROBLEM.replace(items=items, links=[], gaps=[]))


def test_a_very_long_line_is_scored_without_a_table_of_all_pairs():
    count = 30_000
    problem = ls.LineProblem(
        length=count, items=[{"id": f"U{n}", "length": 1} for n in range(count)]
    )
    row = [ls.Placement(item=f"U{n}", center=(max(n + 0.5, 0.75),)) for n in range(count)]
    assert messages(problem, *row) == ["U0 overlaps U1 by 0.25 m"]
