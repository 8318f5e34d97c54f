import math

import numpy as np
import pytest

from layout_studio.algorithms import lbfgs

PATIENT = lbfgs.Stop(500, 4, 0.0, 0.0, 1e-20, math.inf)


def rosenbrock(x):
    rise = x[1] - x[0] ** 2
    gradient = np.array([2 * (x[0] - 1) - 400 * x[0] * rise, 200 * rise])
    return (1 - x[0]) ** 2 + 100 * rise**2, gradient


def minimise(stop):
    x, work, descent = np.array([-1.2, 1.0]), lbfgs.workspace(2, 5), lbfgs.START
    while descent.status == lbfgs.RUNNING:
        descent = lbfgs.advance(descent, x, *rosenbrock(x), stop, work)
    assert descent.value == rosenbrock(x)[0]
    return x, descent


def test_it_follows_a_curved_valley_to_its_minimum():
    x, descent = minimise(PATIENT)
    assert x == pytest.approx([1, 1], abs=1e-9)
    assert descent.status == lbfgs.CONVERGED
    assert descent.iterations < 100


def test_it_stops_at_its_limit_of_iterations():
    _, descent = minimise(PATIENT._replace(iterations=3))
    assert (descent.status, descent.iterations) == (lbfgs.OUT_OF_ITERATIONS, 3)


@pytest.mark.parametrize(
    "rule", [{"gain": 1.0}, {"relative_gain": 0.5}, {"good_enough": 1.0}, {"cutoff": -100.0}]
)
def test_each_rule_can_end_a_descent_early(rule):
    _, descent = minimise(PATIENT._replace(**rule))
    assert descent.status == lbfgs.CONVERGED
    assert 1e-3 < descent.value < 24
