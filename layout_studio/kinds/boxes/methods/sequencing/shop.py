"""A problem along one axis as jobs and machines, in the form that the kernels read.

A tour lists all nodes: first come the numbers of the free jobs, then one for each machine. A
machine runs the jobs that follow its node. A tour starts with a machine.
"""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.instance import ENDLESS, Home, Instance, Piece

SPARE_MACHINES = 2000  # Among all containers. Each lengthens the tour, and so slows every trial.


class Shop(NamedTuple):
    """A node's sort is its item. Machines and zones have the last sort, which needs no set-up."""

    sorts: Ints
    setups: Floats  # By the sorts before and after.
    longest_setup: float
    lengths: Floats  # By job, as are the next two.
    masses: Floats
    rates: Floats
    horizons: Floats  # By machine, as are the next five.
    costs: Floats
    extent_rates: Floats
    spare_masses: Floats
    locked_until: Floats
    first_block: Ints
    block_sorts: Ints  # A block is a zone or a locked job.
    block_spans: Floats
    locked_cost: float
    machines_wanted: int
    tolerance: float


def homes_of(instance: Instance, pieces: Sequence[Piece]) -> list[Home]:
    """The machines that hold locked jobs, as many others as the pieces use, and some to spare."""
    most = min(int(instance.free.sum()), instance.problem.containers_used or ENDLESS)
    used = Counter(container for container, _ in {piece.home for piece in pieces})
    homes, spare = sorted(instance.locks), math.ceil(SPARE_MACHINES / len(instance.room))
    for at in range(len(instance.room)):
        homes += [(at, copy) for copy in instance.empty_copies(at, min(most, used[at] + spare))]
    return homes


def shop_of(instance: Instance, homes: Sequence[Home]) -> Shop:
    problem, rates = instance.problem, instance.position_rates[:, 0]
    items = np.repeat(np.arange(len(problem.items)), instance.free)
    masses = np.array([item.mass for item in problem.items], float)
    containers = [problem.containers[container] for container, _ in homes]
    locks = [instance.locks.get(home, []) for home in homes]
    blocks = [_blocks(instance, home, held) for home, held in zip(homes, locks, strict=True)]
    rows = np.array([row for rows in blocks for row in rows], float).reshape(-1, 3)
    payloads = np.array([one.payload for one in containers]) * (1 + 1e-10)
    setups = _setups(instance)
    return Shop(
        sorts=np.append(items, np.full(len(homes), len(problem.items))),
        setups=setups,
        longest_setup=float(setups.max()),
        lengths=np.array([item.size[0] for item in problem.items], float)[items],
        masses=masses[items],
        rates=rates[items],
        horizons=np.array([one.size[0] for one in containers], float),
        costs=np.array([one.cost for one in containers], float),
        extent_rates=instance.extent_rates[[container for container, _ in homes], 0],
        spare_masses=payloads - [sum(masses[p.item] for p in held) for held in locks],
        locked_until=np.array(
            [max((p.corner[0] + p.size[0] for p in held), default=0) for held in locks], float
        ),
        first_block=np.cumsum([0, *map(len, blocks)]),
        block_sorts=rows[:, 2].astype(np.int64),
        block_spans=rows[:, :2].copy(),
        locked_cost=float(
            sum(rates[p.item] * (p.corner[0] + p.size[0] / 2) for p in instance.locked)
        ),
        machines_wanted=problem.containers_used or 0,
        tolerance=instance.tolerance,
    )


def _setups(instance: Instance) -> Floats:
    count = len(instance.problem.items)
    setups = np.zeros((count + 1, count + 1))
    setups[:count, :count] = instance.problem.clearances[0]
    for pair, (gap,) in instance.gaps.items():
        setups[pair] = gap
    return setups


def _blocks(instance: Instance, home: Home, locks: list[Piece]) -> list[tuple[float, float, int]]:
    """The start, end and sort of each, by time."""
    problem = instance.problem
    zones = [
        (zone.corner[0], zone.corner[0] + zone.size[0], len(problem.items))
        for zone in instance.zones_in(home[0])
    ]
    return sorted(zones + [(p.corner[0], p.corner[0] + p.size[0], p.item) for p in locks])


def tour_of(shop: Shop, homes: Sequence[Home], pieces: Sequence[Piece]) -> Ints:
    """The order of the pieces. Jobs that they lack are dealt out to the machines."""
    jobs = len(shop.lengths)
    vacant: dict[int, list[int]] = {}
    for job, item in enumerate(shop.sorts[:jobs].tolist()):
        vacant.setdefault(item, []).append(job)
    queues = {home: [jobs + machine] for machine, home in enumerate(homes)}
    for piece in sorted(pieces, key=lambda piece: piece.corner):
        if not piece.locked and piece.home in queues and vacant.get(piece.item):
            queues[piece.home].append(vacant[piece.item].pop())
    for job, queue in zip(itertools.chain(*vacant.values()), itertools.cycle(queues.values())):
        queue.append(job)
    return np.array([node for queue in queues.values() for node in queue], np.int64)
