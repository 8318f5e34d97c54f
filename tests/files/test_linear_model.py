"""Exported models are read back and solved by HiGHS alone."""

import highspy
import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.kinds.boxes.problems import random_problem
from tests.support import box, case, expected, fair, project_of

ODD_IDS = "1e3 <= Größe\\", "End\nsubject to: *"


@pytest.fixture(params=[".lp", ".mps"])
def optimum(request, tmp_path):
    def solve_exported(problem, layout=None):
        path = tmp_path / f"model{request.param}"
        ls.export(project_of(problem, layout), path)
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0)
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return pytest.approx(highs.getInfo().objective_function_value, abs=1e-4)

    return solve_exported


def locking(layout, count):
    return ls.Layout(placements=[one.replace(locked=True) for one in layout.placements[:count]])


def test_a_fair_gives_minus_its_stands(optimum):
    assert -expected("fair-narrow-lane") == optimum(case("fair-narrow-lane").problem)


def test_locked_stands_count(optimum):
    problem = fair(box(0, 0, 20, 12))
    start = locking(ls.solve(problem), 2)
    assert -ls.solve(problem, start=start).objective == optimum(problem, start)


def test_a_fair_without_room_gives_zero(optimum):
    assert optimum(fair(box(0, 0, 2, 2))) == 0


@pytest.mark.parametrize("locks", [0, 2, 3])
def test_a_line_gives_its_cost(optimum, locks):
    one, other = ODD_IDS
    problem = ls.LineProblem(
        length=2000,
        items=[{"id": name, "length": 300} for name in (*ODD_IDS, "Pump")],
        zones=[{"id": "Road", "start": 500, "end": 700}],
        links=[
            {"from": a, "to": b, "cost": cost}
            for a, b, cost in ((one, other, 2), (other, "Pump", 0.5), (one, "Road", 3))
        ],
    )
    best = ls.solve(problem, "milp")
    assert best.objective == optimum(problem, locking(best, locks))


@pytest.mark.parametrize("seed", [0, 1, 5, 7, 8, 12, 14, 15])
def test_boxes_give_their_cost_or_minus_their_value(optimum, seed):
    problem, start = random_problem(seed)
    best = ls.solve(problem, "milp", start=start).objective
    assert (-best if problem.maximises else best) == optimum(problem, start)


def test_ids_of_boxes_do_not_reach_the_file(optimum):
    problem = BoxesProblem(
        axes=("x y",),
        containers=[{"id": "Bounds", "size": [900], "cost": 5}],
        items=[{"id": name, "size": [300]} for name in ODD_IDS],
        links=[{"from": ODD_IDS[0], "to": ODD_IDS[1], "cost": 2, "split_cost": 7}],
    )
    assert optimum(problem) == 605


def test_support_that_is_not_linear_is_refused(optimum):
    with pytest.raises(ls.InputError, match="Set support to 0"):
        optimum(case("boxes-containers-13").problem.replace(support=0.5))
