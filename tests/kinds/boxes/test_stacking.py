import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.tables import tables
from tests.support import messages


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
