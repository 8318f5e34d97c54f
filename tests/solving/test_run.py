import threading

import pytest

import layout_studio as ls
from layout_studio.kinds.fair import one_pass
from layout_studio.solving.clock import compiler
from layout_studio.solving.run import Options, Run
from tests.support import box, case, fair

PROBLEM = fair(box(0, 0, 20, 20))


def stands(*ys):
    return [ls.Placement(item=str(y), center=(5, y), size=(3, 3)) for y in ys]


@pytest.fixture
def run():
    return Run(PROBLEM, lambda layout: ls.score(PROBLEM, layout), Options())


def test_only_valid_improvements_are_kept(run):
    assert run.offer(stands(2, 5))
    assert not run.offer(stands(2))
    assert not run.offer(stands(2, 3, 9))
    assert (run.result().objective, run.result().status) == (2, "feasible")


def test_optimal_needs_a_bound_that_no_layout_has_passed(run):
    run.prove(1)
    run.offer(stands(2, 5))
    assert (run.result().bound, run.result().status) == (None, "feasible")
    run.prove(2)
    assert run.result().status == "optimal"


def test_a_stop_before_any_layout_says_so():
    stop = threading.Event()
    stop.set()
    with pytest.raises(ls.NoLayoutError, match="stopped before"):
        ls.solve(case("fair-seafront").problem, "lp", stop=stop)


def test_a_stop_does_not_wait_for_the_compiler(monkeypatch):
    stop, compiled, late_offer, reports = (*(threading.Event() for _ in range(3)), [])

    def solve(_, run):
        run.offer(stands(2))
        compiler.enter()
        stop.set()
        compiled.wait()
        compiler.leave()
        run.offer(stands(2, 5))
        late_offer.set()

    monkeypatch.setattr(one_pass, "solve", solve)
    layout = ls.solve(PROBLEM, stop=stop, on_progress=reports.append)
    compiled.set()
    late_offer.wait()
    assert [one.objective for one in (layout, *reports)] == [1, 1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"method": "x"}, "auto, lp"), ({"time_limit": 0}, "time limit"), ({"threads": 0}, "threads")],
)
def test_bad_options(options, cause):
    with pytest.raises(ls.InputError, match=cause):
        ls.solve(PROBLEM, **options)
