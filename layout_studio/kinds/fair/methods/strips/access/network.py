"""Which gates to open: a cheapest tree from the entrances, less the branches that do not pay."""

import heapq
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from layout_studio.kinds.fair.methods.strips.access.courts import NOWHERE, Courts
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.gates import Gate

# A gate, the court that it leads from, and the court that it leads to.
Branch = tuple[Gate, int, int]


def gates_worth_opening(gates: Iterable[Gate], courts: Courts, floor: Floor) -> list[Gate]:
    tree = _cheapest_tree(gates, courts, floor)
    fronts = courts.of_stands[courts.of_stands != NOWHERE]
    gains = np.bincount(fronts, minlength=len(courts)).astype(np.float64)
    gains[courts.of_locked[courts.of_locked != NOWHERE]] = np.inf
    for gate, parent, child in reversed(tree):
        gains[parent] += max(0, gains[child] - gate.cost)
    reached = set(courts.of_starts.tolist())
    opened = []
    for gate, parent, child in tree:
        if parent in reached and gains[child] > gate.cost:
            reached.add(child)
            opened.append(gate)
    return opened


def _cheapest_tree(gates: Iterable[Gate], courts: Courts, floor: Floor) -> list[Branch]:
    """Prim's algorithm. Of equally cheap gates it takes the one most in line with the last."""
    exits = defaultdict(list)
    for gate in gates:
        one, other = gate.courts
        exits[one].append((gate, other))
        exits[other].append((gate, one))
    reached: set[int] = set()
    waiting: list[tuple[int, float, Branch]] = []

    def enter(court: int, row: float) -> None:
        reached.add(court)
        for gate, beyond in exits[court]:
            if beyond not in reached:
                heapq.heappush(waiting, (gate.cost, abs(gate.first - row), (gate, court, beyond)))

    for court, row in zip(courts.of_starts.tolist(), floor.starts[:, 1].tolist(), strict=True):
        enter(court, row - floor.radius)
    tree = []
    while waiting:
        gate, parent, child = heapq.heappop(waiting)[2]
        if child not in reached:
            tree.append((gate, parent, child))
            enter(child, gate.first)
    return tree
