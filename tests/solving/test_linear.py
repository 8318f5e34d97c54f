"""HiGHS runs on a thread of its own."""

import threading

import pytest

import layout_studio as ls
from layout_studio.solving import linear
from layout_studio.solving.run import Options, Run, Stopped


def new_run(**options):
    problem = ls.LineProblem(length=1)
    return Run(problem, lambda layout: ls.score(problem, layout), Options(**options))


def knapsack():
    """Its best value is 9."""
    model = linear.new_model("knapsack")
    a, b, c = (model.add_variable(name, 0, 1, "Integer") for name in "abc")
    model += -4 * a - 5 * b - 7 * c
    model += 3 * a + 4 * b + 5 * c <= 7
    return model


def test_a_stop_does_not_wait_for_highs(monkeypatch):
    stop, release, ended = threading.Event(), threading.Event(), threading.Event()

    def deaf(*_):
        stop.set()
        release.wait(30)
        ended.set()

    monkeypatch.setattr(linear, "_solve", deaf)
    with pytest.raises(Stopped):
        linear.solve_model(knapsack(), new_run(stop=stop.is_set))
    assert not ended.is_set()
    release.set()


def test_listeners_run_on_the_calling_thread_and_may_solve_models():
    run, heard = new_run(), set()

    def listen(_):
        heard.add((threading.current_thread(), linear.solve_model(knapsack(), run).bound))

    assert linear.solve_model(knapsack(), run, on_solution=listen, presolve="off").bound == -9
    assert heard == {(threading.current_thread(), -9)}


def test_a_listeners_error_reaches_the_caller_and_frees_highs():
    before = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError):
        linear.solve_model(knapsack(), new_run(), on_solution=lambda _: 1 / 0, presolve="off")
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
    assert set(threading.enumerate()) <= before
