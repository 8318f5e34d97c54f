"""The two exact methods share no model, so each checks the other."""

import contextlib

import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.cp_sat import stages as cp_sat
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.milp import stages as milp
from layout_studio.kinds.boxes.methods.milp.support import is_linear
from layout_studio.solving.run import Options, Run, Stopped
from tests.kinds.boxes.problems import IMPOSSIBLE, random_problem


def finished(method, problem, start, symmetry_breaking):
    run = Run(problem, lambda layout: ls.score(problem, layout), Options(start=start))
    with contextlib.suppress(Stopped, ls.NoLayoutError):
        instance = Instance.for_run(problem, run)
        method.solve_instance(instance, run, symmetry_breaking=symmetry_breaking)
    return run


@pytest.mark.parametrize("seed", range(17))
def test_the_methods_agree_with_and_without_symmetry_breaking(seed):
    problem, start = random_problem(seed)
    runs = [finished(m, problem, start, on) for m in (milp, cp_sat) for on in (True, False)]
    objectives = [run.objective for run in runs]
    if seed in IMPOSSIBLE:
        assert objectives == [None] * 4
        return
    sign = -1 if problem.maximises else 1
    assert max(sign * run.bound for run in runs) <= min(sign * one for one in objectives) + 1e-6
    if is_linear(problem):
        assert objectives == pytest.approx([objectives[0]] * 4)
        assert runs[0].proved
        assert runs[1].proved
