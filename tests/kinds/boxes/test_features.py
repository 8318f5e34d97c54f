"""What a problem says is honoured, refused or warned of, and never silently ignored."""

import math
import subprocess
import sys

import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.bounds import quick_bound
from layout_studio.kinds.boxes.methods.cp_sat import stages
from layout_studio.kinds.boxes.methods.cp_sat.symmetry import like_boxes
from layout_studio.kinds.boxes.methods.cp_sat.variables import Variables
from layout_studio.kinds.boxes.methods.instance import Instance, pieces_of
from layout_studio.kinds.boxes.methods.milp import export_model
from layout_studio.kinds.boxes.problem import Item
from tests.kinds.boxes.problems import IMPOSSIBLE, random_problem
from tests.support import CASES, messages, project_of

METHODS = ["auto", "search", "cp-sat", "milp"]


class Chilled(Item):
    """An item with a field that no method knows."""

    degrees: float = 20.0


def cubes(*axes, item=(), container=(), **fields):
    return ls.BoxesProblem(
        axes=axes,
        containers=[{"id": "Bay", "size": [9] * len(axes), **dict(container)}],
        items=[{"id": "Cube", "size": [2] * len(axes), "quantity": 2, **dict(item)}],
        **fields,
    )


def chilled(*degrees, **fields):
    items = [Chilled(id=str(n), size=(2, 2), degrees=one) for n, one in enumerate(degrees)]
    problem = cubes("x", "y", container={"extent_cost": 1}, **fields)
    return problem.model_copy(update={"items": tuple(items)})


@pytest.mark.parametrize(
    ("feature", "fields", "without_effect"),
    [
        ("support", {"support": 1}, {"axes": ("x", "y")}),
        ("items.max_mass_above", {"item": {"max_mass_above": 0}}, {"axes": ("x", "y")}),
        ("containers.cost", {"container": {"cost": 3}}, {"goal": "fill"}),
        ("items.value", {"item": {"value": 3}, "goal": "fill"}, {"goal": "place_all"}),
        (
            "containers.max_mass",
            {"container": {"max_mass": 5}, "item": {"mass": 3}},
            {"items": [{"id": "Cube", "size": (2, 2), "mass": 3}]},
        ),
    ],
)
def test_a_field_is_a_feature_only_where_it_has_an_effect(feature, fields, without_effect):
    problem = cubes("x", "z", **fields)
    assert feature in problem.features()
    assert feature not in problem.replace(**without_effect).features()


@pytest.mark.parametrize("method", ["cp-sat", "milp"])
def test_the_exact_methods_refuse_a_field_that_they_do_not_know(method):
    with pytest.raises(ls.InputError, match=r'cannot take "items\.degrees".*auto, search'):
        ls.solve(chilled(20, 4), method)


@pytest.mark.parametrize(("goal", "bound"), [("place_all", -math.inf), ("fill", math.inf)])
def test_an_unknown_field_leaves_no_bound(goal, bound):
    assert math.isfinite(quick_bound(Instance.of(chilled(20, 20, goal=goal))))
    assert quick_bound(Instance.of(chilled(20, 4, goal=goal))) == bound


@pytest.mark.parametrize(("degrees", "tries"), [(20, 1), (4, 0)])
def test_auto_tries_the_constraint_model_only_where_it_is_honoured(degrees, tries, monkeypatch):
    tried = []
    monkeypatch.setattr(stages, "solve_instance", lambda *_, **__: tried.append(True))
    ls.solve(chilled(20, degrees), "auto", None, steps=2, threads=1)
    assert len(tried) == tries


def test_items_are_interchangeable_only_if_all_their_fields_agree():
    groups = like_boxes(Variables(Instance.of(chilled(20, 4, 20)), None))
    assert [[box.item for box in group] for group in groups] == [[0, 2], [1]]


def test_the_methods_count_the_cost_as_the_score_does():
    for seed in sorted(set(range(20)) - IMPOSSIBLE):
        problem, start = random_problem(seed, priced_height=True)
        layout = ls.solve(problem, "auto", None, steps=2, threads=1, start=start)
        cost = Instance.of(problem).cost(pieces_of(problem, layout))
        assert (-cost if problem.maximises else cost) == pytest.approx(layout.objective)


def batches(axes, **fields):
    """Two pieces that each fill the oven for 2 hours, where only the time costs."""
    rates = [int(axis == "time") for axis in axes]
    oven = {"size": [9 if rate else 2 for rate in rates], "extent_cost": rates}
    return cubes(*axes, container=oven, **fields)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("axes", [("time",), ("x", "time"), ("x", "y", "z", "time")])
@pytest.mark.parametrize(("clearance", "in_time"), [(0, 1.5), (3, 0)])
def test_every_method_keeps_the_clearance_in_time(method, axes, clearance, in_time):
    problem = batches(axes, clearance=clearance, time_clearance=in_time)
    assert ls.solve(problem, method, None, steps=5, threads=1).objective == 4 + in_time


def test_the_score_holds_the_clearance_in_time():
    pieces = [
        ls.Placement(item="Cube", container="Bay", center=(1, time), size=(2, 2)) for time in (1, 4)
    ]
    assert messages(batches(("x", "time"), clearance=3, time_clearance=1), *pieces) == []
    assert messages(batches(("x", "time"), time_clearance=1.5), *pieces) == [
        "Cube is 1 from Cube and needs 1.5"
    ]


@pytest.mark.parametrize(
    ("axes", "fields", "words"),
    [
        ("x y height", {"support": 1}, 'ignores support. If "height" points up, rename it "z"'),
        ("x y Z", {}, 'If "Z" points up'),
        ("x Höhe", {}, 'If "Höhe" points up'),
        ("a b", {"vertical_clearance": 0}, "ignores a vertical clearance. If an axis points up"),
        ("a b c", {"item": {"upright": (False, True, True)}}, "ignores upright sides"),
        ("a b", {"item": {"max_mass_above": 0}}, "ignores load limits"),
        ("x z Time", {}, 'at all times. If "Time" is time, rename it "time"'),
        ("x duration", {"time_clearance": 1}, 'ignores a clearance in time. If "duration" is'),
        ("x y", {"time_clearance": 1}, "If an axis is time"),
    ],
)
def test_an_axis_that_lacks_its_meaning_is_warned_of(axes, fields, words):
    (warning,) = cubes(*axes.split(), **fields).warnings()
    assert words in warning


@pytest.mark.parametrize("axes", ["x y", "x z h", "x duration", "x y z t", "length width"])
def test_other_axes_are_not(axes):
    assert cubes(*axes.split(), clearance=1).warnings() == []


def test_a_warning_changes_no_verdict_and_reaches_exports(tmp_path):
    problem = cubes("x", "height", support=1, goal="fill")
    floating = ls.Placement(item="Cube", container="Bay", center=(1, 5), size=(2, 2))
    assert messages(problem, floating) == []
    project = project_of(problem, ls.Layout(placements=[floating]))
    for name in "bay.csv", "bay.lp":
        assert ls.export(project, tmp_path / name) == problem.warnings() != []


def lock(x, size=2, **fields):
    fields = {"item": "Cube", "container": "Bay", **fields}
    return ls.Placement(center=(x,), size=(size,), locked=True, **fields)


@pytest.mark.parametrize(
    "locks",
    [
        [lock(1), lock(3.2)],
        [lock(0.5)],
        [lock(7.5)],
        [lock(2, size=3)],
        [lock(1), lock(3.5), lock(6)],
        [lock(1, container_copy=1)],
        [lock(1, item="Gone")],
    ],
)
def test_locks_that_break_a_rule_are_neither_solved_nor_exported(locks):
    post = {"id": "Post", "container": "Bay", "corner": [8], "size": [1]}
    problem = cubes("x", clearance=0.5, zones=[post])
    assert export_model(problem, [lock(1), lock(3.5)]).objective.name == "total_cost"
    with pytest.raises(ls.NoLayoutError, match="A locked item"):
        export_model(problem, locks)
    with pytest.raises(ls.NoLayoutError, match="A locked item"):
        ls.solve(problem, "milp", start=ls.Layout(placements=locks))


def test_the_exact_methods_show_a_layout_before_numba_is_imported():
    script = """
import sys
import layout_studio as ls
problem = ls.load("tests/cases/boxes-oven-1.layout.json").scenarios[0].problem
for method in "cp-sat", "milp":
    seen = []
    ls.solve(problem, method, None, on_progress=seen.append, stop=lambda: bool(seen))
    assert seen and "numba" not in sys.modules, method
"""
    subprocess.run([sys.executable, "-c", script], cwd=CASES.parents[1], check=True)


def test_a_flat_sheet_may_have_a_height():
    assert cubes("width", "height").warnings() == []
    assert len(cubes("width", "height", support=1).warnings()) == 1
