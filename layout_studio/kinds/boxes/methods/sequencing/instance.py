"""A problem along one axis as jobs and machines, in the form that the kernels read.

Nodes are numbered: first the free jobs, then the machines. A tour lists them all, starting with a
machine, and each machine runs the jobs that follow its node.
"""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.instance import ENDLESS, Home, Instance, Piece
from layout_studio.kinds.boxes.methods.sequencing.tuning import SPARE_MACHINES

Records = NDArray[Any]

# A job's sort is its item. Machines and zones have the last sort, which needs no set-up.
JOB_FIELDS = np.dtype([("length", float), ("mass", float), ("rate", float)])
MACHINE_FIELDS = np.dtype(
    [(name, float) for name in ("horizon", "cost", "extent_rate", "spare_mass", "locked_until")]
    + [("first_obstacle", np.int64), ("end_obstacle", np.int64)]
)
OBSTACLE_FIELDS = np.dtype([("start", float), ("end", float), ("sort", np.int64)])


class SequencingInstance(NamedTuple):
    sorts: Ints  # By node.
    setups: Floats  # By the sorts before and after.
    jobs: Records
    machines: Records
    obstacles: Records  # Zones and locked jobs, by machine and then by time.
    longest_setup: float
    locked_cost: float
    machines_wanted: int
    tolerance: float


def homes_of(original: Instance, pieces: Sequence[Piece]) -> list[Home]:
    """The machines that hold locked jobs, as many others as the pieces use, and some to spare."""
    most = min(int(original.free.sum()), original.problem.containers_used or ENDLESS)
    used = Counter(container for container, _ in {piece.home for piece in pieces})
    homes, spare = sorted(original.locks), math.ceil(SPARE_MACHINES / len(original.room))
    for at in range(len(original.room)):
        homes += [(at, copy) for copy in original.empty_copies(at, min(most, used[at] + spare))]
    return homes


def prepare(original: Instance, homes: Sequence[Home]) -> SequencingInstance:
    problem, rates = original.problem, original.position_rates[:, 0]
    items = np.repeat(np.arange(len(problem.items)), original.free)
    jobs = [
        (item.size[0], item.mass, rate) for item, rate in zip(problem.items, rates, strict=True)
    ]
    machines, obstacles = [], list[tuple[float, float, int]]()
    for at, copy in homes:
        container, locks, first = (
            problem.containers[at],
            original.locks.get((at, copy), []),
            len(obstacles),
        )
        obstacles += _obstacles(original, at, locks)
        spare = container.payload * (1 + 1e-10) - sum(problem.items[p.item].mass for p in locks)
        until = max((piece.corner[0] + piece.size[0] for piece in locks), default=0)
        prices = container.cost, original.extent_rates[at, 0]
        machines.append((container.size[0], *prices, spare, until, first, len(obstacles)))
    setups = _setups(original)
    return SequencingInstance(
        sorts=np.append(items, np.full(len(homes), len(problem.items))),
        setups=setups,
        jobs=np.array(jobs, JOB_FIELDS)[items],
        machines=np.array(machines, MACHINE_FIELDS),
        obstacles=np.array(obstacles, OBSTACLE_FIELDS),
        longest_setup=float(setups.max()),
        locked_cost=float(
            sum(rates[p.item] * (p.corner[0] + p.size[0] / 2) for p in original.locked)
        ),
        machines_wanted=problem.containers_used or 0,
        tolerance=original.tolerance,
    )


def _setups(original: Instance) -> Floats:
    count = len(original.problem.items)
    setups = np.zeros((count + 1, count + 1))
    setups[:count, :count] = original.problem.clearances[0]
    for pair, (gap,) in original.gaps.items():
        setups[pair] = gap
    return setups


def _obstacles(
    original: Instance, container: int, locks: list[Piece]
) -> list[tuple[float, float, int]]:
    problem = original.problem
    zones = [
        (zone.corner[0], zone.corner[0] + zone.size[0], len(problem.items))
        for zone in original.zones_in(container)
    ]
    return sorted(zones + [(p.corner[0], p.corner[0] + p.size[0], p.item) for p in locks])


def tour_of(instance: SequencingInstance, homes: Sequence[Home], pieces: Sequence[Piece]) -> Ints:
    """The order of the pieces. Jobs that they lack are dealt out to the machines."""
    jobs = len(instance.jobs)
    vacant: dict[int, list[int]] = {}
    for job, item in enumerate(instance.sorts[:jobs].tolist()):
        vacant.setdefault(item, []).append(job)
    queues = {home: [jobs + machine] for machine, home in enumerate(homes)}
    for piece in sorted(pieces, key=lambda piece: piece.corner):
        if not piece.locked and piece.home in queues and vacant.get(piece.item):
            queues[piece.home].append(vacant[piece.item].pop())
    for job, queue in zip(itertools.chain(*vacant.values()), itertools.cycle(queues.values())):
        queue.append(job)
    return np.array([node for queue in queues.values() for node in queue], np.int64)


def pieces_of_tour(
    original: Instance,
    instance: SequencingInstance,
    homes: Sequence[Home],
    tour: Ints,
    ends: Floats,
) -> list[Piece]:
    lengths, pieces, home = instance.jobs["length"].tolist(), list(original.locked), homes[0]
    for node, end in zip(tour.tolist(), ends.tolist(), strict=True):
        if node >= len(lengths):
            home = homes[node - len(lengths)]
        else:
            length = lengths[node]
            pieces.append(Piece(int(instance.sorts[node]), *home, (end - length,), (length,)))
    return pieces
