import random

import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods import cp_sat
from layout_studio.kinds.boxes.methods.bounds.fleet import least_fleet_cost
from layout_studio.kinds.boxes.methods.instance import Instance

BAY = {"id": "Bay", "size": [10, 10], "cost": 1, "quantity": 100}


def problem_of(containers, items, axes="xy", **fields):
    fields |= {"axes": list(axes), "containers": containers, "items": items}
    return ls.BoxesProblem.model_validate(fields)


def bound_of(*arguments, **fields):
    return least_fleet_cost(Instance.of(problem_of(*arguments, **fields)))


@pytest.mark.parametrize(
    ("size", "clearance", "bays"),
    [([6, 6], 0, 36), ([5, 5], 0, 9), ([5, 5], 0.1, 36), ([4, 3], 0, 6), ([3, 3], 0.5, 4)],
)
def test_room_that_no_row_of_pieces_can_use_does_not_count(size, clearance, bays):
    tiles = [{"id": "Tile", "size": size, "quantity": 36}]
    assert bound_of([BAY], tiles, clearance=clearance) == bays


def test_a_piece_pays_for_a_container_that_it_fits():
    van = {"id": "Van", "size": [5, 5], "cost": 1, "max_mass": 10, "quantity": 999}
    lorry = BAY | {"cost": 4, "max_mass": 20, "quantity": 999}
    items = [
        {"id": "Rod", "size": [8, 1], "mass": 5, "quantity": 400},
        {"id": "Brick", "size": [1, 1], "mass": 5, "quantity": 401},
    ]
    assert bound_of([van, lorry], items) == 100 * 4 + 201


def cut(rng, size, pieces):
    """Sizes that fill `size` exactly."""
    axis = rng.randrange(len(size))
    if pieces == 1 or size[axis] < 4:
        return [size]
    near, some = rng.randint(2, size[axis] - 2), rng.randint(1, pieces - 1)
    one, other = ([*size[:axis], side, *size[axis + 1 :]] for side in (near, size[axis] - near))
    return cut(rng, one, some) + cut(rng, other, pieces - some)


@pytest.mark.parametrize("seed", range(100))
def test_containers_that_were_cut_into_pieces_suffice(seed):
    rng = random.Random(seed)
    axes, unit = "xyzw"[: rng.randint(1, 4)], rng.choice([1, 0.1, 0.07, 1 / 3])
    room, gap = [rng.randint(6, 24) for _ in axes], rng.choice([0, 1])
    sizes = [size for _ in range(3) for size in cut(rng, room, rng.randint(1, 7))]
    turn = rng.choice([[], list(axes)])
    items = [
        {"id": str(n), "size": [(side - gap) * unit for side in size], "turn": turn, "quantity": 50}
        for n, size in enumerate(sizes)
    ]
    bay = BAY | {"size": [(side - gap) * unit for side in room], "quantity": 999}
    assert bound_of([bay], items, axes, clearance=gap * unit) == 150


@pytest.mark.parametrize("seed", range(15))
def test_it_never_exceeds_the_optimum(seed, monkeypatch):
    rng = random.Random(seed)

    def size(least, most):
        return [rng.randint(least, most) for _ in "xyz"]

    containers = [
        {"id": name, "size": size(7, 9), "cost": rng.randint(2, 9), "max_mass": 12, "quantity": 3}
        for name in "AB"
    ]
    items = [
        {"id": str(n), "size": size(3, 7), "mass": rng.randint(1, 6), "turn": ["x", "y"]}
        for n in range(6)
    ]
    problem = problem_of(containers, items, "xyz", clearance=rng.choice([0, 1]))
    monkeypatch.setattr(cp_sat, "quick_bound", lambda _: 0.0)
    best = ls.solve(problem, "cp-sat", None, threads=1)
    assert best.status == "optimal"
    assert 0 < least_fleet_cost(Instance.of(problem)) <= best.objective
