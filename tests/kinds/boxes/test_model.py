import pytest

import layout_studio as ls
from layout_studio.core.drawing import Region
from layout_studio.core.isometric import isometric
from layout_studio.kinds.boxes.drawing.scene import scene
from tests.support import case, expected, messages

VAN = ls.BoxesProblem(
    axes=("x", "y", "z"),
    goal="fill",
    support=0.75,
    containers=[{"id": "Van", "size": (10, 4, 4), "max_mass": 50}],
    items=[
        {
            "id": "Crate",
            "size": (2, 2, 1),
            "quantity": 3,
            "mass": 20,
            "turn": ("x", "y", "z"),
            "upright": (False, False, True),
        },
        {"id": "Drum", "size": (1, 1, 2)},
    ],
    zones=[{"id": "Wheel", "container": "Van", "corner": (8, 0, 0), "size": (1, 1, 1)}],
    gaps=[{"before": "Crate", "after": "Drum", "distance": (1, 0, 0)}],
)


def piece(name, *corner, size=None, copy=0):
    size = size or next(item.size for item in VAN.items if item.id == name)
    center = [low + side / 2 for low, side in zip(corner, size, strict=True)]
    return ls.Placement(item=name, container="Van", container_copy=copy, center=center, size=size)


@pytest.mark.parametrize(("name", "cost"), [("boxes-plant-11", 455), ("boxes-flow-shop-14", 4166)])
def test_the_published_layouts(name, cost):
    verdict = ls.score(case(name).problem, case(name).layout)
    assert (verdict.objective, verdict.violations) == (cost, [])
    assert cost >= expected(name)


@pytest.mark.parametrize(
    ("pieces", "faults"),
    [
        ([piece("Drum", 0, 0, 0), piece("Crate", 1, 0, 0), piece("Crate", 1.5, 0, 1)], []),
        (
            [piece("Crate", 0, 0, 0), piece("Drum", 2.5, 0, 0)],
            ["Crate is 0.5 m from Drum and needs 1 m"],
        ),
        ([piece("Crate", 0, 0, 0), piece("Crate", 1.6, 0, 0)], ["Crate overlaps Crate by 0.4 m"]),
        (
            [piece("Crate", 0, 0, 0), piece("Crate", 1, 0, 1)],
            ["Crate rests on 50% of its base and needs 75%"],
        ),
        ([piece("Crate", 6.25, 0, 0)], ["Crate overlaps Wheel by 0.25 m"]),
        ([piece("Crate", 0, 3, 0)], ["Crate sticks out of Van by 1 m"]),
        (
            [piece("Crate", 0, 0, 0, size=(1, 2, 2))],
            ["Crate is 1 × 2 × 2, which is not its size in an allowed turn"],
        ),
        ([piece("Crate", 0, 0, z) for z in range(3)], ["Van carries 60 kg; its limit is 50 kg"]),
        ([piece("Drum", 0, 0, 0), piece("Drum", 2, 0, 0)], ["Drum is placed 2 times, not 1"]),
        ([piece("Drum", 0, 0, 0, copy=1)], ["Drum is in copy 2 of Van, which does not exist"]),
    ],
)
def test_violations(pieces, faults):
    assert messages(VAN, *pieces) == faults


def test_every_term_of_the_cost():
    problem = ls.BoxesProblem(
        axes=("x", "y"),
        containers=[
            {"id": "Bay", "size": (9, 9), "quantity": 2, "cost": 100, "extent_cost": (1, 0)}
        ],
        items=[{"id": name, "size": (2, 2), "position_cost": (0, 0.5)} for name in "ABC"],
        zones=[{"id": "Door", "container": "Bay", "corner": (8, 8), "size": (1, 1)}],
        links=[
            {"from": "A", "to": "B", "cost": (1, 10)},
            {"from": "A", "to": "C", "cost": 5, "split_cost": 7},
            {"from": "Door", "to": "C", "cost": 2},
        ],
    )
    places = {"A": (0, (1, 1)), "B": (0, (4, 2)), "C": (1, (1, 1))}
    placements = [
        ls.Placement(item=name, container="Bay", container_copy=copy, center=center, size=(2, 2))
        for name, (copy, center) in places.items()
    ]
    terms = ls.score(problem, ls.Layout(placements=placements)).terms
    costs = [terms[f"{name}_cost"] for name in ("container", "extent", "link", "position")]
    assert (costs, terms["cost"]) == ([200, 7, 13 + 7 + 30, 2], 259)


@pytest.mark.parametrize(
    ("item", "error", "cause"),
    [
        ({"size": (1, 11, 1)}, ls.NoLayoutError, r"Beam \(1 × 11 × 1\) fits no container"),
        ({"size": (2, 2, 2), "quantity": 21}, ls.NoLayoutError, "168 m³.*only 160 m³"),
        ({"size": (1, 1, 1), "quantity": 3, "mass": 20}, ls.NoLayoutError, "60 kg.*only 50 kg"),
        (
            {"size": (1, 1)},
            ls.InputError,
            r'size \(of "Beam"\) has 2 entries, but the axes are x, y, z',
        ),
        ({"size": (1, 1, 1), "turn": ("x", "w")}, ls.InputError, '"w"'),
        (
            {"size": (1, 1, 1), "position_cost": (0, "a", 0)},
            ls.InputError,
            r"position_cost\[1\].*number",
        ),
    ],
)
def test_bad_input(item, error, cause):
    with pytest.raises(error, match=cause):
        ls.solve(VAN.replace(goal="place_all", gaps=[], items=[{"id": "Beam", **item}]))


def test_the_isometric_drawing_paints_a_long_beam_before_what_stands_in_front():
    layout = ls.Layout(
        placements=[piece("Drum", 0, 0, 0), piece("Crate", 0, 1, 0, size=(10, 1, 1))]
    )
    faces = [
        m.ref.position
        for m in isometric(scene(VAN.replace(zones=[]), layout))
        if isinstance(m, Region) and m.shade is not None
    ]
    assert faces == [1, 1, 1, 0, 0, 0]


def test_a_load_of_tiny_value_is_not_taken_for_optimal():
    problem = ls.BoxesProblem(
        axes=("x",),
        goal="fill",
        containers=[{"id": "Bar", "size": (10,)}],
        items=[{"id": str(n), "size": (n,), "value": n * 1e-9} for n in (7, 6, 4)],
    )
    assert ls.solve(problem, "search", None, steps=500, threads=1).objective == pytest.approx(
        1e-8, abs=1e-12
    )
