import contextlib
import math
import subprocess
import sys

import pytest

import layout_studio as ls
from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.kinds.boxes.methods.cp_sat.stages import solve_instance
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.run import Options, Run, Stopped
from tests.kinds.boxes.problems import IMPOSSIBLE, random_problem
from tests.kinds.boxes.variants import shuffled_and_scaled
from tests.support import case


def alone(problem, *, symmetry_breaking=True, **options):
    """The run of the model, with no help from the search or the quick bound."""
    run = Run(problem, lambda layout: ls.score(problem, layout), Options(steps=50_000, **options))
    with contextlib.suppress(Stopped):
        solve_instance(Instance.for_run(problem, run), run, symmetry_breaking=symmetry_breaking)
    return run


def boxes(axes, room, sizes, *, extent_cost=0, **fields):
    return BoxesProblem(
        axes=tuple(axes),
        containers=[{"id": "Bay", "size": room, "extent_cost": extent_cost}],
        items=[{"id": name, "size": size} for name, size in zip("ABCDEF", sizes, strict=False)],
        **fields,
    )


@pytest.mark.parametrize("name", ["boxes-strip-12", "boxes-plant-11", "boxes-oven-1"])
def test_the_model_alone_proves_cases_with_decimal_sizes(name):
    problem, optimum = shuffled_and_scaled(name)
    run = alone(problem)
    assert run.proved
    assert run.objective == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(28))
def test_symmetry_breaking_keeps_the_optimum(seed):
    problem, start = random_problem(seed)

    def bound(symmetry_breaking):
        try:
            return alone(problem, symmetry_breaking=symmetry_breaking, start=start).bound
        except NoLayoutError:
            return math.inf

    with_it = bound(True)
    assert with_it == pytest.approx(bound(False))
    assert math.isinf(with_it) == (seed in IMPOSSIBLE)


def test_five_axes():
    run = alone(boxes("abcde", [2] * 5, [[2, 2, 2, 2, 1], [1] * 5, [1] * 5], extent_cost=1))
    assert (run.objective, run.proved) == (10, True)


def test_linked_centres_line_up_between_whole_numbers():
    links = [{"from": "A", "to": "B", "cost": 1}]
    run = alone(boxes("xy", [9, 9], [[1, 2], [2, 5]], links=links))
    assert (run.objective, run.proved) == (1.5, True)


def test_thirds_fill_a_container_exactly():
    run = alone(boxes("x", [1], [[1 / 3]] * 3, extent_cost=1))
    assert run.proved
    assert run.objective == pytest.approx(1)


def test_rounded_sizes_give_a_valid_layout_and_no_bound():
    sizes = [math.pi, math.e, math.sqrt(2)]
    run = alone(boxes("x", [10], [[size] for size in sizes], extent_cost=1))
    assert run.objective == pytest.approx(sum(sizes), abs=1e-2)
    assert run.bound is None


def test_two_items_carry_a_third_between_them():
    lock = ls.Placement(item="A", container="Bay", center=(1, 0.5), size=(2, 1), locked=True)
    problem = boxes("xz", [4, 2], [[2, 1], [2, 1], [4, 1]], support=1)
    assert alone(problem, start=ls.Layout(placements=(lock,))).proved


def test_a_share_of_support_is_proved_where_ignoring_it_would_be_cheaper():
    items = [
        {"id": "Post", "size": [1, 1], "position_cost": [0, 5]},
        {"id": "Beam", "size": [4, 1]},
    ]
    run = alone(boxes("xz", [4, 2], [], support=0.5).replace(items=items))
    assert (run.objective, run.proved) == (7.5, True)


def test_support_that_cannot_be_given_is_proved_so():
    lock = ls.Placement(item="A", container="Bay", center=(1, 0.5), size=(2, 1), locked=True)
    problem = boxes("xz", [4, 2], [[2, 1], [4, 1]], support=1)
    with pytest.raises(NoLayoutError, match="No layout keeps"):
        alone(problem, start=ls.Layout(placements=(lock,)))


def test_an_optimum_that_floats_stays_the_bound():
    problem = boxes("z", [10], [[2]]).replace(items=[{"id": "A", "size": [2], "position_cost": -1}])
    layout = ls.solve(problem, "cp-sat", time_limit=None, steps=100)
    assert (layout.status, layout.objective, layout.bound) == ("feasible", -1, -9)


def test_items_that_cannot_be_arranged_are_reported():
    with pytest.raises(NoLayoutError, match="No layout keeps"):
        ls.solve(boxes("xy", [5, 5], [[3, 3], [3, 3]]), "cp-sat", time_limit=None, steps=100)


def test_too_many_pieces_are_sent_to_the_search():
    problem = boxes("x", [999], []).replace(items=[{"id": "A", "size": [1], "quantity": 500}])
    with pytest.raises(InputError, match='Use "search"'):
        ls.solve(problem, "cp-sat")


def test_a_seed_and_steps_repeat():
    one, other = (alone(case("boxes-strip-12").problem, seed=3).result() for _ in range(2))
    assert one.placements == other.placements


def test_an_error_in_a_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        alone(case("boxes-strip-12").problem, on_progress=lambda _: 1 / 0)


@pytest.mark.parametrize("order", [("linear", "cp_sat"), ("cp_sat", "linear")])
def test_highs_and_or_tools_share_a_process(order):
    script = "".join(f"import layout_studio.solving.{name}\n" for name in order) + (
        "import highspy\n"
        "from ortools.sat.python import cp_model\n"
        "assert highspy.Highs().run() == highspy.HighsStatus.kOk\n"
        "assert cp_model.CpSolver().solve(cp_model.CpModel()) == cp_model.OPTIMAL\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
