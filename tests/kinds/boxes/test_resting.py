"""With z and a time axis, nothing hangs in the air at any moment."""

import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.milp import export_model
from tests.kinds.boxes.test_cp_sat import alone
from tests.support import case, fault, messages

METHODS = ["auto", "search", "cp-sat", "milp"]


def oven(*durations, room=(1, 2, 4), **fields):
    """Unit squares in (x, z), named A, B and so on, that stay so long."""
    return ls.BoxesProblem(
        axes=("x", "z", "time"),
        containers=[{"id": "Oven", "size": room, "extent_cost": (0, 0, 1)}],
        items=[
            {"id": name, "size": (1, 1, time)}
            for name, time in zip("ABCD", durations, strict=False)
        ],
        **fields,
    )


def at(name, z, start, end, x=0, locked=False):
    center, size = (x + 0.5, z + 0.5, (start + end) / 2), (1, 1, end - start)
    return ls.Placement(item=name, container="Oven", center=center, size=size, locked=locked)


def solved(problem, method, *locks):
    start = ls.Layout(placements=locks)
    return ls.solve(problem, method, None, steps=20, threads=1, start=start)


def test_a_part_whose_carrier_leaves_is_a_violation():
    scenario = fault("oven-part-floats")
    assert messages(scenario.problem, *scenario.layout.placements) == [
        "part H hangs in the air from time 3.5 to 4",
        "part H hangs in the air from time 5 to 7",
    ]


@pytest.mark.parametrize(
    ("starts", "span"), [((0, 2), None), ((1, 3), "0 to 1"), ((0, 3), "2 to 3"), ((0, 5), "2 to 4")]
)
def test_carriers_may_take_turns_but_not_pause(starts, span):
    carriers = [at(name, 0, start, start + 2) for name, start in zip("BC", starts, strict=True)]
    found = messages(oven(4, 2, 2, room=(1, 2, 9)), at("A", 1, 0, 4), *carriers)
    assert found == ([f"A hangs in the air from time {span}"] if span else [])


@pytest.mark.parametrize(("x", "faults"), [(0.9, 0), (1, 1)])
def test_an_edge_does_not_carry(x, faults):
    problem = oven(4, 4, room=(2, 2, 4))
    assert len(messages(problem, at("A", 1, 0, 4, x), at("B", 0, 0, 4))) == faults


@pytest.mark.parametrize(("end", "enabled", "faults"), [(4, True, 0), (3, True, 1), (4, False, 1)])
def test_a_zone_carries_while_it_is_there(end, enabled, faults):
    shelf = {"id": "Shelf", "container": "Oven", "corner": (0, 0, 0), "size": (1, 1, end)}
    problem = oven(4, zones=[shelf | {"enabled": enabled}])
    assert len(messages(problem, at("A", 1, 0, 4))) == faults


SPACED = [
    {"clearance": 0.5},
    {"gaps": [{"before": a, "after": b, "distance": 0.5} for a, b in ("AB", "BA")]},
]


@pytest.mark.parametrize("spaced", SPACED)
@pytest.mark.parametrize(("z", "faults"), [(1.5, 0), (1.6, 1)])
def test_a_part_rests_at_the_distance_that_it_must_keep(spaced, z, faults):
    problem = oven(4, 4, room=(1, 3, 4), **spaced)
    assert len(messages(problem, at("A", z, 0, 4), at("B", 0, 0, 4))) == faults


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("spaced", SPACED)
def test_every_method_stacks_at_that_distance(spaced, method):
    assert solved(oven(4, 3, room=(1, 3, 9), **spaced), method).objective == 4


@pytest.mark.parametrize("method", METHODS)
def test_every_method_uses_a_shelf(method):
    shelf = {"id": "Shelf", "container": "Oven", "corner": (0, 0, 0), "size": (1, 1, 4)}
    assert solved(oven(4, room=(1, 2, 9), zones=[shelf]), method).objective == 4


@pytest.mark.parametrize("method", METHODS)
def test_a_locked_part_in_the_air_gets_a_carrier(method):
    layout = solved(oven(2, 3, room=(3, 2, 9)), method, at("A", 1, 5, 7, x=2, locked=True))
    assert [one.center[1] for one in layout.placements] == [1.5, 0.5]


@pytest.mark.parametrize("method", METHODS)
def test_short_carriers_take_turns_under_a_locked_part(method):
    layout = solved(oven(4, 2, 2), method, at("A", 1, 0, 4, locked=True))
    assert sorted(one.center[1:] for one in layout.placements) == [(0.5, 1), (0.5, 3), (1.5, 2)]


def test_a_part_that_nothing_can_carry_is_proved_so():
    with pytest.raises(ls.NoLayoutError, match="No layout keeps"):
        solved(oven(4, 3), "cp-sat", at("A", 1, 0, 4, locked=True))


def short_part_dear_on_top():
    """It would pay for the long A to float over B, but only A can carry the other."""
    problem = oven(4, 1)
    a, b = problem.items
    return problem.replace(items=(a, b.replace(position_cost=(0, 6, 0))))


def test_the_constraint_model_proves_a_cost_that_floating_would_avoid():
    run = alone(short_part_dear_on_top())
    assert (run.objective, run.proved) == (4 + 6 * 1.5, True)


def test_the_integer_program_keeps_the_floating_optimum_as_its_bound():
    layout = solved(short_part_dear_on_top(), "milp")
    assert (layout.status, layout.objective) == ("feasible", 4 + 6 * 1.5)
    assert layout.bound == pytest.approx(4 + 6 * 0.5)


def test_the_integer_program_has_a_layout_for_an_oven_at_once():
    shown = []
    problem = case("boxes-oven-1").problem
    layout = ls.solve(problem, "milp", None, on_progress=shown.append, stop=lambda: bool(shown))
    assert len(layout.placements) == 16


def test_the_exported_model_says_what_it_leaves_out():
    assert export_model(oven(4, 1), ()).objective.name == "total_cost_if_items_may_float"


def test_sheets_in_z_and_time_are_not_packed_as_flat_ones():
    problem = ls.BoxesProblem(
        axes=("z", "time"),
        containers=[{"id": "Oven", "size": (9, 99), "extent_cost": (0, 1)}],
        items=[{"id": str(n), "size": (1 + n % 4, 2 + n % 7)} for n in range(20)],
    )
    assert len(solved(problem, "search").placements) == 20
