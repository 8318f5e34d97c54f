import random
from functools import partial

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods import blocks
from layout_studio.kinds.boxes.methods.blocks.loader import Loader
from layout_studio.kinds.boxes.methods.blocks.tuning import Settings
from layout_studio.kinds.boxes.methods.instance import Instance
from tests.kinds.boxes.specialists import run_alone, takes

XYZ = ("x", "y", "z")


def cargo(room, *items, container=(), **fields):
    return ls.BoxesProblem.blank().replace(
        containers=[{"id": "Van", "size": room, **dict(container)}],
        items=[{"id": str(n), **item} for n, item in enumerate(items)],
        **{"goal": "fill", **fields},
    )


searched = partial(run_alone, blocks)


def random_cargo(seed):
    rng = random.Random(seed)
    axes = rng.choice([XYZ, XYZ, ("z", "x", "y"), ("x", "z", "y"), ("x", "y", "time")])
    unit, fills = rng.choice([1, 0.1, 1 / 3, 250]), seed % 3 > 0

    def lengths(least, most):
        return [unit * rng.randint(least, most) for _ in axes]

    items = [
        {
            "size": lengths(2, 6),
            "quantity": rng.choice([1, 4, 12]),
            "turn": rng.choice([(), axes[:2], axes]),
            "mass": rng.choice([0, 1, 4]),
            "max_mass_above": rng.choice([None, 0, 3, 10]) if seed % 2 else None,
            "value": rng.choice([None, 0, 5 * unit**3]),
        }
        for _ in range(6)
    ]
    room, container = lengths(12, 16), {"quantity": 2, "max_mass": rng.choice([None, 25])}
    if not fills:
        rates = [2 * (axis == "y") for axis in axes]
        room[axes.index("y")], container = 400 * unit, {"cost": 3, "extent_cost": rates}
    zone = {"id": "Arch", "container": "Van", "corner": lengths(0, 4), "size": lengths(1, 3)}
    return cargo(
        room,
        *items,
        *items[:2],
        container=container,
        axes=axes,
        goal="fill" if fills else "place_all",
        clearance=rng.choice([0, 0, 0.5 * unit]),
        support=rng.choice([0, 0.6, 1]) if "z" in axes else 0,
        zones=[zone] * rng.randrange(2),
        vertical_clearance=unit if seed % 5 == 0 else None,
    )


@pytest.mark.parametrize("seed", range(36))
def test_every_layout_is_valid_with_and_without_locked_pieces(seed):
    problem = random_cargo(seed)
    layout = searched(problem, 12)
    up = problem.up_axis or 0
    lowest = sorted(layout.placements, key=lambda one: one.center[up] - one.size[up] / 2)[:3]
    start = ls.Layout(placements=[one.model_copy(update={"locked": True}) for one in lowest])
    assert len(searched(problem, 12, start).placements) > 3


@pytest.mark.parametrize("support", [0, 1])
def test_a_mixed_load_is_dense(support):
    sizes = np.random.default_rng(5).integers(25, 110, (8, 3)).tolist()
    items = [{"size": size, "quantity": 20, "turn": XYZ} for size in sizes]
    layout = searched(cargo((587, 233, 220), *items, support=support), 300)
    assert layout.objective / (587 * 233 * 220) > (0.92 if support else 0.94)


def test_decimal_sizes_fit_exactly():
    layout = searched(cargo((0.9, 0.6, 2.1), {"size": (0.1, 0.2, 0.7), "quantity": 10**6}), 60)
    assert len(layout.placements) == 81


def test_a_mass_limit_is_spent_on_the_most_value():
    lead = {"size": (2, 2, 2), "quantity": 50, "mass": 10, "value": 10}
    silk = {"size": (1, 1, 1), "quantity": 50, "mass": 1, "value": 2}
    assert searched(cargo((9, 9, 9), lead, silk, container={"max_mass": 70}), 60).objective == 120


@pytest.mark.parametrize(("limit", "stacked"), [(0, 1), (4, 3), (5.9, 3), (None, 9)])
def test_stacks_are_as_high_as_the_boxes_carry(limit, stacked):
    box = {"size": (1, 1, 1), "quantity": 99, "mass": 2, "max_mass_above": limit}
    assert searched(cargo((2, 2, 9), box), 30).objective == 4 * stacked


def test_a_load_is_shortened_to_its_volume():
    items = {"size": (2, 3, 4), "quantity": 12, "turn": XYZ}, {"size": (1, 2, 2), "quantity": 36}
    problem = cargo((30, 6, 6), *items, container={"extent_cost": (1, 0, 0)}, goal="place_all")
    assert searched(problem, 100).objective == 12


def test_items_that_fit_nowhere_are_left_out():
    too_long, cube = {"size": (3, 1, 1)}, {"size": (1, 1, 1)}
    assert searched(cargo((2, 2, 2), too_long, cube), 100).objective == 1
    assert not takes(blocks, cargo((2, 2, 2), too_long))


def test_the_loader_takes_the_most_valuable_of_like_items_within_the_counts():
    instance = Instance.of(cargo((4, 1, 1), *[{"size": (1, 1, 1), "quantity": 9}] * 3))
    counts, values = np.array([9, 0, 3]), np.array([1.0, 9.0, 2.0])
    loading = Loader(instance, 0, Settings()).load(counts, values, 1, np.random.default_rng(0))
    next(loading)
    with pytest.raises(StopIteration) as end:
        next(loading)
    assert sorted(piece.item for piece in end.value.value) == [0, 2, 2, 2]


@pytest.mark.parametrize(("side", "suited"), [(1, True), (0.001, False)])
def test_it_declines_a_load_of_more_pieces_than_a_layout_can_list(side, suited):
    problem = cargo((12, 2, 2), {"size": (side,) * 3, "quantity": 10**9})
    assert takes(blocks, problem) == suited


def test_a_clearance_in_time_alone_is_kept():
    box = {"size": (1, 1, 1), "quantity": 99}
    problem = cargo((2, 2, 5), box, axes=("x", "y", "time"), time_clearance=1)
    assert searched(problem, 30).objective == 2 * 2 * 3


def test_a_container_that_a_zone_fills_stays_empty():
    zone = {"id": "All", "container": "Van", "corner": (0, 0, 0), "size": (2, 2, 2)}
    assert searched(cargo((2, 2, 2), {"size": (1, 1, 1)}, zones=[zone]), 30) is None
