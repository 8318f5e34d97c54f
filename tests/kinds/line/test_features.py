"""Unknown fields fall to the general search; first layouts need no kernel; edge cases of rules."""

import threading

import pytest

import layout_studio as ls
from benchmarks.line import long_line
from layout_studio.kinds.line.methods.milp import export_model
from layout_studio.kinds.line.methods.search import evolution
from layout_studio.kinds.line.methods.warm_up import EXERCISES
from layout_studio.kinds.line.problem import Item
from layout_studio.solving.compiled import Kernel
from tests.support import case


class NoisyItem(Item):
    noise: float = 0.0


def chain(noise=0.0, **fields):
    return ls.LineProblem(
        length=20,
        items=[NoisyItem(id=name, length=2, depth=1, noise=noise) for name in "ABC"],
        links=[{"from": "A", "to": "C", "cost": 1}, {"from": "C", "to": "B", "cost": 1}],
        **fields,
    )


def solve(problem, method, **options):
    return ls.solve(problem, method, None, steps=10, threads=1, **options)


@pytest.mark.parametrize("method", ["exact", "greedy", "branch-and-bound", "milp"])
def test_a_new_field_is_refused_once_it_is_used(method):
    assert solve(chain(), method).placements
    with pytest.raises(ls.InputError, match=r"items\.noise.*Use one of: auto, search\."):
        solve(chain(noise=1), method)


def test_auto_takes_no_shortcut_and_proves_nothing_under_a_new_field(monkeypatch):
    assert solve(chain(), "auto").status == "optimal"
    monkeypatch.delattr(evolution, "evolve")
    layout = solve(chain(noise=1), "auto")
    assert (layout.status, layout.objective, layout.bound) == ("feasible", pytest.approx(4), None)


def test_depths_and_gaps_that_repeat_the_clearance_are_no_features():
    problem = chain(clearance=1, gaps=[{"from": "A", "to": "B", "distance": 1}])
    assert problem.features() == {"items", "links", "clearance"}


@pytest.mark.parametrize("method", ["auto", "search"])
@pytest.mark.parametrize("name", ["line-8x2", "line-15x3", "line-20x3", "line-50x20", "gaps"])
def test_the_first_layout_needs_no_kernel(method, name, monkeypatch):
    monkeypatch.setattr(Kernel, "__call__", None)
    problem = long_line(40, 3, 10) if name == "gaps" else case(name).problem
    found = threading.Event()
    layout = solve(problem, method, on_progress=lambda _: found.set(), stop=found)
    assert not ls.score(problem, layout).violations


def test_the_warm_up_calls_every_kernel_that_the_methods_call(monkeypatch):
    called, call = set(), Kernel.__call__
    monkeypatch.setattr(Kernel, "__call__", lambda one, *args: called.add(one) or call(one, *args))
    for exercise in EXERCISES:
        exercise()
    warmed = called.copy()
    called.clear()
    solve(case("line-50x20").problem, "search")
    for problem in (case("line-8x2").problem, long_line(7)):
        solve(problem, "auto")
        ls.solve(problem, "branch-and-bound", None)
    assert called == warmed


@pytest.mark.parametrize("method", ["exact", "branch-and-bound"])
def test_a_clearance_longer_than_the_line_is_kept(method):
    problem = ls.LineProblem(
        length=10,
        clearance=102,
        items=[{"id": "A", "length": 2}],
        zones=[{"id": "Z", "start": -100, "end": -99}],
        links=[{"from": "A", "to": "Z", "cost": 1}],
    )
    assert solve(problem, method).placements[0].center == (4,)


@pytest.mark.parametrize(("a", "b", "valid"), [(1, 4, True), (1, 3.5, False), (0.5, 9, False)])
def test_bad_locks_are_refused_by_a_solve_and_by_an_export(a, b, valid):
    locks = [ls.Placement(item=name, center=(x,), locked=True) for name, x in (("A", a), ("B", b))]
    problem, start = chain(clearance=1), ls.Layout(placements=locks)
    for use in (lambda: solve(problem, "auto", start=start), lambda: export_model(problem, locks)):
        if valid:
            assert use() is not None
        else:
            with pytest.raises(ls.NoLayoutError, match="breaks a rule"):
                use()
