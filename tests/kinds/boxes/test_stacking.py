import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.drawing.tables import tables
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.settling import offer_settled
from layout_studio.solving.run import Options, Run
from tests.support import messages, project_of


def van(*items):
    return ls.BoxesProblem.blank().replace(
        containers=[{"id": "Van", "size": (4, 1, 3)}],
        items=[
            {"id": name, "size": (length, 1, 1), "mass": mass, "max_mass_above": limit}
            for name, length, mass, limit in items
        ],
    )


def at(name, length, x, z):
    center = x + length / 2, 0.5, z + 0.5
    return ls.Placement(item=name, container="Van", center=center, size=(length, 1, 1))


BRIDGE = at("Left", 1, 0, 0), at("Right", 3, 1, 0), at("Beam", 4, 0, 1), at("Top", 1, 3, 2)


def bridge(left_limit, beam_limit=None):
    return van(
        ("Left", 1, 10, left_limit),
        ("Right", 3, 10, None),
        ("Beam", 4, 60, beam_limit),
        ("Top", 1, 20, None),
    )


def test_weight_passes_down_by_the_area_of_contact():
    assert messages(bridge(20), *BRIDGE) == []
    assert messages(bridge(19), *BRIDGE) == ["Left carries 20 kg; its limit is 19 kg"]


def test_a_limit_of_zero_allows_nothing_on_top_however_light():
    problem = van(("Eggs", 1, 5, 0), ("Foam", 1, 0, None))
    eggs = at("Eggs", 1, 0, 0)
    assert messages(problem, eggs, at("Foam", 1, 0, 1)) == [
        "Nothing may stand on Eggs, but Foam does"
    ]
    assert messages(problem, eggs, at("Foam", 1, 1, 0)) == []


def test_each_container_has_its_centre_of_gravity():
    table = tables(bridge(None), ls.Layout(placements=BRIDGE))[1]
    row = dict(zip(table.headers, table.rows[0], strict=True))
    center = [row[f"Centre of gravity {axis} (m)"] for axis in "xyz"]
    assert center == pytest.approx([2.2, 0.5, 1.5])


def solved(problem, method="search", **options):
    return ls.solve(problem, method, None, steps=5, threads=1, **options)


@pytest.mark.parametrize("method", ["search", "auto"])
def test_the_frail_go_on_top_and_nothing_hovers_over_them(method):
    problem = van(("Eggs", 4, 1, 0), ("Carton", 4, 5, 1), ("Crate", 4, 9, 6))
    eggs = problem.items[0].replace(position_cost=(0, 0, 1))
    layout = solved(problem.replace(items=(eggs, *problem.items[1:])), method)
    assert {one.item: one.center[2] for one in layout.placements} == {
        "Crate": 0.5,
        "Carton": 1.5,
        "Eggs": 2.5,
    }


def test_only_what_can_bear_a_locked_piece_is_slid_under_it():
    problem = van(("Carton", 4, 1, 8), ("Crate", 4, 1, 9), ("Anvil", 4, 9, 0))
    start = ls.Layout(placements=(at("Anvil", 4, 0, 1).replace(locked=True),))
    layout = solved(problem.replace(goal="fill", support=1), start=start)
    assert {one.item for one in layout.placements} == {"Crate", "Anvil"}


def test_taking_a_pillar_out_does_not_leave_the_other_overloaded():
    problem = bridge(20)
    stale = ls.Layout(placements=tuple(one for one in BRIDGE if one.item != "Right"))
    assert messages(problem, *solved(problem, start=stale).placements) == []


@pytest.mark.parametrize(("limit", "height"), [(0, 2), (4, 2), (5, 1)])
def test_settling_crushes_nothing(limit, height):
    problem = van(("Carton", 1, 1, limit), ("Crate", 1, 5, None))
    run = Run(problem, lambda layout: ls.score(problem, layout), Options())
    pieces = [Piece(item, 0, 0, (0, 0, 2 * item), (1, 1, 1)) for item in (0, 1)]
    assert offer_settled(Instance.of(problem), run, pieces)
    assert run.result().placements[1].center[2] == height + 0.5


@pytest.mark.parametrize("method", ["cp-sat", "milp"])
def test_the_exact_methods_say_that_they_cannot_limit_the_load(method):
    with pytest.raises(ls.InputError, match=r"cannot take load limits on items.*auto, search"):
        solved(bridge(20), method)


def test_no_model_is_exported_without_the_limit(tmp_path):
    with pytest.raises(ls.InputError, match="cannot take load limits"):
        ls.export(project_of(bridge(20)), tmp_path / "van.lp")
