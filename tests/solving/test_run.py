import threading

import pytest

import layout_studio as ls
from layout_studio.kinds.fair.methods import auto
from layout_studio.solving.run import Options, Run, SolverError
from tests.support import box, case, fair

PROBLEM = fair(box(0, 0, 20, 20))


def stands(*ys):
    return [ls.Placement(item=str(y), center=(5, y), size=(3, 3)) for y in ys]


@pytest.fixture
def run():
    return Run(PROBLEM, lambda layout: ls.score(PROBLEM, layout), Options(strict=False))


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


@pytest.mark.parametrize(
    "mistakes",
    [
        lambda run: run.offer(stands(2, 3)),
        lambda run: (run.prove(1), run.offer(stands(2, 5))),
        lambda run: (run.offer(stands(2, 5)), run.prove(1)),
    ],
)
def test_a_strict_run_fails_on_an_invalid_layout_or_a_false_bound(mistakes):
    run = Run(PROBLEM, lambda layout: ls.score(PROBLEM, layout), Options())
    assert not run.offer(stands(2, 3), tentative=True)
    with pytest.raises(SolverError):
        mistakes(run)


def test_a_listener_holds_up_no_other_thread():
    def listen(layout):
        heard.append(layout.objective)
        if len(heard) == 1:
            other = threading.Thread(target=run.offer, args=(stands(2, 5),))
            other.start()
            other.join()

    heard = []
    run = Run(PROBLEM, lambda layout: ls.score(PROBLEM, layout), Options(on_progress=listen))
    run.offer(stands(2))
    assert heard == [1, 2]


def test_a_valid_start_outlasts_a_method_that_gives_up(monkeypatch):
    def give_up(_problem, _run):
        raise ls.NoLayoutError("Nothing fits.")

    monkeypatch.setattr(auto, "solve", give_up)
    start = ls.Layout(placements=stands(2, 5))
    assert ls.solve(PROBLEM, start=start).placements == start.placements
    with pytest.raises(ls.NoLayoutError, match="Nothing fits"):
        ls.solve(PROBLEM, start=start, fresh=True)


def test_a_stop_before_any_layout_says_so():
    stop = threading.Event()
    stop.set()
    with pytest.raises(ls.NoLayoutError, match="stopped before"):
        ls.solve(case("fair-seafront").problem, "lp", stop=stop)


def test_a_stop_does_not_wait_for_the_compiler(monkeypatch):
    stop, compiled, late_offer, reports = (*(threading.Event() for _ in range(3)), [])

    def solve(_, run):
        run.offer(stands(2))
        run.clock.pause()
        stop.set()
        compiled.wait()
        run.clock.resume()
        run.offer(stands(2, 5))
        late_offer.set()

    monkeypatch.setattr(auto, "solve", solve)
    layout = ls.solve(PROBLEM, stop=stop, on_progress=reports.append)
    compiled.set()
    late_offer.wait()
    assert [one.objective for one in (layout, *reports)] == [1, 1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "x"}, "auto, blocks, lp"),
        ({"time_limit": 0}, "time limit"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ls.InputError, match=cause):
        ls.solve(PROBLEM, **options)
