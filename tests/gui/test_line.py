import pytest

import layout_studio as ls
from layout_studio.gui.kinds.line.shoving import shoved
from tests.kinds.line.reference import random_problem
from tests.support import messages, project_of

PROBLEM = ls.LineProblem(
    length=40,
    items=[{"id": name, "length": 6, "depth": 4} for name in "ABC"],
    zones=[{"id": "Road", "start": 20, "end": 24}],
    links=[{"from": "A", "to": "C", "cost": 2}, {"from": "B", "to": "Road", "cost": 1}],
)


def row(**centers):
    return ls.Layout(placements=[ls.Placement(item=n, center=(x,)) for n, x in centers.items()])


def centers(user):
    return {placement.item: placement.center[0] for placement in user.placements}


def test_draw_link_and_solve(user):
    user.start("Process line")
    user.press("N")
    user.type("60")
    user.press("Shift+R")
    user.drag((20, 0), (30, 8))
    user.press("O")
    user.drag((0, 0), (10, 6))
    user.drag((50, 0), (56, 4))
    user.press("L")
    user.drag((5, 3), (53, 2))
    user.drag((53, 2), (25, 4))
    assert [(item.length, item.depth) for item in user.problem.items] == [(10, 6), (6, 4)]
    assert (user.problem.length, user.objective) == (60, "76")
    user.solve()
    assert (user.objective, user.page.readouts.status.text()[:11]) == ("16", "Proved best")
    assert user.page.readouts.figures["Fixed cost across the line"].text() == "11"


def test_dragging_reorders_the_neighbours_while_the_cost_follows(user):
    user.open(project_of(PROBLEM, row(A=3, B=9, C=15)))
    user.grab((3, 2))
    user.move((10, 2))
    assert (centers(user), user.objective) == ({"B": 4, "A": 10, "C": 16}, "30")
    user.drop((10, 2))
    assert user.problems == ["No problems."]


def test_solving_around_a_locked_object(user):
    user.open(project_of(PROBLEM, row(A=3, B=9, C=33)))
    user.click((33, 2))
    user.press("Ctrl+L")
    user.solve()
    assert centers(user) == {"A": 27, "B": 17, "C": 33}


def test_pasting_objects_links_and_a_matrix(user):
    user.start("Process line")
    user.paste_into("Objects", "Pump\t4\t2\nTank\t10,5\nMill\t6\n")
    user.paste_into("Links", "Tank\tpump\t3\n")
    user.paste_into("From-to matrix", "\tMill\tPump\nPump\t2\t\nMill\t-\t5\n")
    assert [item.length for item in user.problem.items] == [4, 10.5, 6]
    assert [(link.source, link.target, link.cost) for link in user.problem.links] == [
        ("Tank", "Pump", 3),
        ("Pump", "Mill", 2),
        ("Mill", "Pump", 5),
    ]


def test_renaming_and_deleting_keep_the_links_true(user):
    user.open(project_of(PROBLEM, row(A=3, B=9, C=15)))
    user.click((3, 2))
    user.set("Name", "Reactor")
    assert (user.problem.links[0].source, "Reactor" in centers(user)) == ("Reactor", True)
    user.press("Del")
    assert ([link.source for link in user.problem.links], list(centers(user))) == (
        ["B"],
        ["B", "C"],
    )


@pytest.mark.parametrize("seed", range(30))
def test_shoving_keeps_a_layout_valid(seed):
    problem, _ = random_problem(seed, items=5, clearance=True, gaps=seed % 2)
    problem = problem.replace(length=4 * problem.length)
    placed = {}
    for step, item in enumerate([*problem.items, *problem.items]):
        placed = shoved(problem, placed, {}, item.id, (seed + 7 * step) % problem.length)
    assert messages(problem, *row(**placed).placements) == []
