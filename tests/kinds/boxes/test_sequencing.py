import itertools
import random

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods import sequencing
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.sequencing.instance import homes_of
from layout_studio.kinds.boxes.methods.sequencing.tuning import SPARE_MACHINES
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.kinds.boxes.specialists import run_alone


def shop(items, gaps=(), machines=({"size": [1000], "extent_cost": 1},), **fields):
    return BoxesProblem(
        axes=("time",),
        containers=[{"id": f"M{n}", **machine} for n, machine in enumerate(machines)],
        items=[{"id": str(n), **item} for n, item in enumerate(items)],
        gaps=[{"before": str(a), "after": str(b), "distance": gap} for a, b, gap in gaps],
        **fields,
    )


def sequenced(problem, steps, locked=()):
    return run_alone(sequencing, problem, steps, ls.Layout(placements=locked)).objective


def test_it_finds_the_one_order_of_forty_jobs_with_short_set_ups():
    rng = random.Random(0)
    short = set(itertools.pairwise(rng.sample(range(40), 40)))
    pairs = itertools.permutations(range(40), 2)
    gaps = [(*pair, 1 if pair in short else rng.randint(2, 10)) for pair in pairs]
    assert sequenced(shop([{"size": [10]}] * 40, gaps), 40) == 40 * 10 + 39


def test_a_set_up_binds_across_the_job_between():
    gaps = [(0, 1, 9), (1, 0, 9)]
    assert sequenced(shop([{"size": [1]}] * 3, gaps), 2) == 11


def test_weighted_jobs_follow_smiths_rule():
    rng = random.Random(1)
    jobs = [(rng.randint(1, 20), rng.randint(1, 9)) for _ in range(30)]
    problem = shop([{"size": [s], "position_cost": w} for s, w in jobs], (), [{"size": [900]}])
    lengths, weights = np.array(sorted(jobs, key=lambda job: job[0] / job[1])).T
    assert sequenced(problem, 10) == weights @ (lengths.cumsum() - lengths / 2)


def test_a_vast_choice_of_machines_is_cut_to_those_in_use_and_some_spares():
    machines = [{"size": [1], "quantity": 5000}] * 100
    instance = Instance.of(shop([{"size": [1], "quantity": 2000}], machines=machines))
    pieces = [Piece(0, 7, copy, (0,), (1,)) for copy in range(2000)]
    homes = homes_of(instance, pieces)
    assert len(homes) <= len(pieces) + SPARE_MACHINES
    assert {piece.home for piece in pieces} <= set(homes)
    assert {container for container, _ in homes} == set(range(100))


@pytest.mark.parametrize("seed", range(20))
def test_it_honours_every_field(seed):
    rng = random.Random(seed)
    items = [
        {
            "size": [rng.randint(1, 30) / 10],
            "quantity": rng.randint(1, 3),
            "mass": rng.randint(0, 2),
            "position_cost": rng.choice([0, 0.5]),
        }
        for _ in range(6)
    ]
    machines = [
        {"size": [size], "quantity": 2, "cost": rng.choice([0, 9]), "extent_cost": 1 + n}
        | {"max_mass": rng.choice([None, 12])}
        for n, size in enumerate([25, 60])
    ]
    problem = shop(
        items,
        [(rng.randrange(6), rng.randrange(6), rng.randint(0, 40) / 10) for _ in range(12)],
        machines,
        clearance=rng.choice([0, 0.3]),
        containers_used=rng.choice([None, 3]),
        zones=[{"id": "Service", "container": "M0", "corner": [rng.randint(0, 4)], "size": [2]}],
    )
    lock = ls.Placement(
        item="0", container="M0", container_copy=1, center=(9,), size=items[0]["size"], locked=True
    )
    assert sequenced(problem, 2, (lock,) if seed % 2 else ()) > 0
