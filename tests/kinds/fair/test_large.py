"""Large fairs give a layout early, and can be stopped at every stage."""

import pytest

import layout_studio as ls
from layout_studio.kinds.fair.methods import numbering
from layout_studio.kinds.fair.methods.strips import placing
from layout_studio.kinds.fair.methods.strips.access import passages
from layout_studio.kinds.fair.methods.strips.angles import AngleSearch
from layout_studio.kinds.fair.scoring.evaluation import Evaluation
from tests.support import box, fair, fault

LARGE = fair(box(0, 0, 300, 210), cell=1)


def calls_of(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)

    def counted(*args, **fields):
        calls.append(args)
        return original(*args, **fields)

    monkeypatch.setattr(owner, name, counted)
    return calls


def first_layout(problem, calls):
    """Its stands, and the number of calls that were made by then."""
    seen = []

    def note(layout):
        seen.append((layout.objective, len(calls)))

    ls.solve(problem, time_limit=None, on_progress=note, stop=lambda: bool(seen))
    return seen[0]


def test_a_large_hall_has_a_good_layout_after_one_round_of_gates(monkeypatch):
    hall = fault("hall-8834-stands").problem
    stands, rounds = first_layout(hall, calls_of(monkeypatch, passages, "gates_of"))
    assert stands >= 8800
    assert rounds == 1


def test_a_large_hall_has_a_layout_before_its_best_angle_is_known(monkeypatch):
    hall = LARGE.replace(angle="best", access={"passage": 3, "entrances": [(150, 0)]})
    stands, angles = first_layout(hall, calls_of(monkeypatch, AngleSearch, "_bound"))
    assert stands >= 4400
    assert angles == 4


@pytest.mark.parametrize(
    ("owner", "step", "most"),
    [(placing, "Placement", 2000), (numbering, "_called", 2000), (Evaluation, "shrunk", 1)],
    ids=["placing", "naming", "judging"],
)
def test_a_stop_cuts_each_stage_short(monkeypatch, owner, step, most):
    start = ls.solve(fair(box(0, 0, 6, 6)))
    calls = calls_of(monkeypatch, owner, step)
    with pytest.raises(ls.NoLayoutError, match="stopped"):
        ls.solve(LARGE, start=start, fresh=True, stop=lambda: bool(calls))
    assert len(calls) <= most


def test_a_listener_can_score_a_layout_that_has_ended_the_run():
    counts = []
    layout = ls.solve(LARGE, on_progress=lambda one: counts.append(ls.score(LARGE, one).objective))
    assert (layout.status, counts) == ("optimal", [layout.objective])
