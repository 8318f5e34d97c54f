import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.cp_sat import stages
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.kinds.boxes.problems import random_stack
from tests.kinds.boxes.variants import NAMES, shuffled_and_scaled


@pytest.mark.parametrize("name", NAMES)
def test_the_cases_are_proved_in_another_order_and_scale(name):
    problem, optimum = shuffled_and_scaled(name)
    layout = ls.solve(problem, time_limit=None, threads=1, steps=20)
    assert layout.status == "optimal"
    assert layout.objective == pytest.approx(optimum)


def test_a_large_problem_gets_a_layout_and_a_bound_without_cp_sat(monkeypatch):
    monkeypatch.delattr(stages, "solve_instance")
    problem = BoxesProblem(
        axes=("x", "y"),
        containers=[{"id": "Strip", "size": [900, 23], "extent_cost": [1, 0]}],
        items=[{"id": f"Part {n}", "size": [n, 12 - n], "quantity": 30} for n in range(2, 9)],
    )
    layout = ls.solve(problem, time_limit=None, threads=1, steps=10)
    assert len(layout.placements) == 210
    assert 0 < layout.bound <= layout.objective


@pytest.mark.parametrize("seed", range(6))
def test_a_limit_on_the_load_on_top_leaves_the_bound_valid(seed):
    problem, start = random_stack(seed)
    problem = problem.replace(items=[item.replace(quantity=2) for item in problem.items])
    options = {"time_limit": None, "threads": 1, "steps": 3, "start": start}
    layout = ls.solve(problem, **options)
    assert not ls.score(problem, layout).violations
    assert ls.solve(problem, "search", seed=1, **options).objective <= layout.bound + 1e-6
