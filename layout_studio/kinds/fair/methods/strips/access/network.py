"""Which gates to open: a cheapest tree from the entrances, less the branches that do not pay."""

import heapq
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.gates import Gate
from layout_studio.kinds.fair.methods.strips.access.regions import NOWHERE, Regions

# A gate, the region that it leads from, and the region that it leads to.
Branch = tuple[Gate, int, int]


def gates_worth_opening(gates: Iterable[Gate], regions: Regions, floor: Floor) -> list[Gate]:
    tree = _cheapest_tree(gates, regions, floor)
    fronts = regions.of_stands[regions.of_stands != NOWHERE]
    gains = np.bincount(fronts, minlength=len(regions)).astype(np.float64)
    gains[regions.of_locked[regions.of_locked != NOWHERE]] = np.inf
    for gate, parent, child in reversed(tree):
        gains[parent] += max(0, gains[child] - gate.cost)
    reached = set(regions.of_starts.tolist())
    opened = []
    for gate, parent, child in tree:
        if parent in reached and gains[child] > gate.cost:
            reached.add(child)
            opened.append(gate)
    return opened


def _cheapest_tree(gates: Iterable[Gate], regions: Regions, floor: Floor) -> list[Branch]:
    """Prim's algorithm. Of equally cheap gates it takes the one most in line with the last."""
    exits = defaultdict(list)
    for gate in gates:
        one, other = gate.regions
        exits[one].append((gate, other))
        exits[other].append((gate, one))
    reached: set[int] = set()
    waiting: list[tuple[int, float, Branch]] = []

    def enter(region: int, row: float) -> None:
        reached.add(region)
        for gate, beyond in exits[region]:
            if beyond not in reached:
                heapq.heappush(waiting, (gate.cost, abs(gate.first - row), (gate, region, beyond)))

    for region, row in zip(regions.of_starts.tolist(), floor.starts[:, 1].tolist(), strict=True):
        enter(region, row - floor.radius)
    tree = []
    while waiting:
        gate, parent, child = heapq.heappop(waiting)[2]
        if child not in reached:
            tree.append((gate, parent, child))
            enter(child, gate.first)
    return tree
