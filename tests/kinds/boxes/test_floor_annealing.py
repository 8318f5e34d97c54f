from functools import partial

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods import floor_annealing
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.kinds.boxes.specialists import run_alone, takes
from tests.support import case, expected

anneal = partial(run_alone, floor_annealing)


def chain(sizes, room, **fields):
    items = [{"id": str(n), "size": size} for n, size in enumerate(sizes)]
    links = [{"from": str(n - 1), "to": str(n), "cost": 1} for n in range(1, len(sizes))]
    floor = {"id": "Floor", "size": room}
    plain = {"axes": ["x", "y", "z"][: len(room)], "containers": [floor], "items": items}
    return BoxesProblem.model_validate({**plain, "links": links, **fields})


def random_plant(seed):
    """Uses every field that the algorithm honours. Odd seeds have a z axis."""
    rng = np.random.default_rng(seed)
    axes = rng.permutation(["x", "y", "z"][: 2 + seed % 2]).tolist()

    def draw(low, high, z):
        return [z if axis == "z" else round(rng.uniform(low, high), 2) for axis in axes]

    def sometimes(low, high):
        return draw(low, high, 1.0) if rng.random() < 0.4 else 0

    floors = [
        {
            "id": f"Floor {n}",
            "size": draw(20, 30, 5),
            "quantity": int(rng.integers(1, 3)),
            "cost": int(rng.integers(2)) * 20,
            "extent_cost": sometimes(0, 5),
        }
        for n in range(rng.integers(1, 3))
    ]
    items = [
        {
            "id": str(n),
            "size": draw(1, 4, 3 + n / 10),
            "turn": ["x", "y"] if n % 3 else [],
            "quantity": 1 if n < 8 else int(rng.integers(4)),
            "position_cost": sometimes(-1, 1),
        }
        for n in range(10)
    ]
    zones = [
        {
            "id": f"Zone {n}",
            "container": floor["id"],
            "corner": draw(8, 18, 4.5 * int(rng.integers(2))),
            "size": draw(2, 6, 5),
            "enabled": bool(rng.random() < 0.8),
        }
        for n, floor in enumerate(floors)
    ]
    pairs = [rng.choice(8, 2, replace=False).astype(str).tolist() for _ in range(14)]
    links = [
        {"from": one, "to": other, "cost": draw(0, 9, 2), "split_cost": rng.uniform(0, 99)}
        for one, other in [*pairs[:10], *((zone["id"], "1") for zone in zones)]
    ]
    gaps = [{"before": a, "after": b, "distance": draw(0, 3, 0)} for a, b in pairs[10:]]
    fields = {"containers": floors, "items": items, "zones": zones, "links": links, "gaps": gaps}
    problem = BoxesProblem.model_validate({"axes": axes, "clearance": seed % 3 * 0.35, **fields})
    size = problem.items[0].size
    center = tuple(side / 2 + (axis != "z") for axis, side in zip(axes, size, strict=True))
    lock = ls.Placement(item="0", container="Floor 0", center=center, size=size, locked=True)
    return problem, ls.Layout(placements=(lock,)) if seed % 4 < 2 else None


@pytest.mark.parametrize("seed", range(16))
def test_its_layouts_are_valid_and_priced_as_the_score_does(seed):
    problem, start = random_plant(seed)
    assert not ls.score(problem, anneal(problem, 8, start)).violations


def test_it_finds_the_optimum_of_the_batch_plant():
    layout = anneal(case("boxes-plant-11").problem, 60)
    assert layout.objective == pytest.approx(expected("boxes-plant-11"))


@pytest.mark.parametrize("room", [(4, 4), (100_000, 100_000)])
def test_a_chain_of_squares_touches_on_a_full_floor_and_on_a_huge_one(room):
    assert anneal(chain([(1, 1)] * 16, room), 50).objective == pytest.approx(15)


def test_a_one_way_gap_decides_the_order():
    gaps = [{"before": "0", "after": "1", "distance": 3}]
    layout = anneal(chain([(2, 1)] * 2, (9, 1), gaps=gaps), 10)
    first, second = sorted(layout.placements, key=lambda one: one.item)
    assert first.center[0] - second.center[0] == pytest.approx(2)


def test_a_start_that_cannot_be_bettered_is_mended_in_place():
    start = anneal(chain([(2, 2)] * 6, (40, 40)), 20)
    layout = anneal(chain([(2, 2)] * 6, (40, 40), clearance=0.1), 20, start, seed=1)
    before, after = ({p.item: p.center for p in one.placements} for one in (start, layout))
    assert layout.objective == pytest.approx(5 * 2.1)
    assert max(np.abs(np.subtract(before[item], after[item])).max() for item in before) < 0.6


def test_the_same_seed_and_steps_give_the_same_layout():
    problem, start = random_plant(4)
    assert anneal(problem, 10, start).placements == anneal(problem, 10, start).placements


@pytest.mark.parametrize(
    "problem",
    [
        chain([(1, 1)] * 3, (9, 9), links=[]),
        chain([(1, 1)] * 3, (9, 9), goal="fill"),
        chain([(1, 1, 1)] * 3, (9, 9, 9)),
        chain([(1,)] * 3, (9,)),
    ],
)
def test_it_leaves_other_problems_alone(problem):
    assert not takes(floor_annealing, problem)


def test_each_axis_keeps_its_own_clearance():
    problem = chain([(1, 1)] * 3, (1, 20), axes=["x", "time"], time_clearance=2)
    assert anneal(problem, 10).objective == pytest.approx(2 * 3)
