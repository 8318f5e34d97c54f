"""Runs one of the search's algorithms by itself."""

import itertools

import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.search import specialists
from layout_studio.solving.run import Options, Run


def _prepared(problem, start, seed=0):
    run = Run(problem, lambda layout: ls.score(problem, layout), Options(start=start, seed=seed))
    return run, Instance.for_run(problem.active(), run)


def takes(algorithm, problem, locked=()):
    run, instance = _prepared(problem, ls.Layout(placements=locked))
    return algorithm in specialists(instance, run)


def run_alone(algorithm, problem, steps, start=None, seed=0, precision=1e-6):
    """Its best layout. Each one on the way must be valid, and cost what it claims."""
    run, instance = _prepared(problem, start, seed)
    assert algorithm in specialists(instance, run)
    incumbent, sign = Incumbent(instance, run), -1 if problem.maximises else 1
    run.last_refusal = None  # The start may be incomplete.
    for _ in itertools.islice(algorithm.steps(instance, incumbent, run.rng()), steps):
        claimed = incumbent.cost
        if incumbent.offer():
            assert run.last_refusal is None
            if problem.up_axis is None or problem.maximises:
                assert sign * run.objective == pytest.approx(claimed, rel=precision)
            else:  # Settling may lower a load.
                assert run.objective <= claimed + precision * abs(claimed)
    return run.result()
