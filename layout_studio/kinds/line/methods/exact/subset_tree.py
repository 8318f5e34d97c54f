"""Depth-first search over exact layouts, from left to right, cut short by a subset table.

A move puts an item next in the current block or first in a later one. Items stand against the left
end of their block until it is left behind. Then the tail that gains most by it slides to the right
end, since one remainder in a block is enough.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.exact.subset_table import DROPPED, Table, balance, interpolate
from layout_studio.kinds.line.methods.relaxation import Relaxation
from layout_studio.solving.compiled import allocating_kernel

EXHAUSTED = -1

# The set placed, the block, the right edge of the last item, the cost so far, and what sliding
# the best tail adds to it per unit of length (never more than 0).
State = tuple[int, int, float, float, float]


class Tree(NamedTuple):
    """The path being searched, by depth, and a cache of the states met so far.

    `bounds[depth, block * n + item]` is the bound of a move, or inf once it has been tried.
    """

    moves: NDArray[np.int64]
    states: Floats
    bounds: Floats
    met: Floats


def new_tree(line: Relaxation) -> Tree:
    n, blocks = line.slopes.shape
    states = np.zeros((n + 1, 5))
    states[0, 2] = line.starts[0]
    bounds = np.full((n + 1, n * blocks), -np.inf)
    return Tree(np.zeros(n, dtype=np.int64), states, bounds, np.zeros((1 << min(n + 4, 21), 5)))


def centers_of(line: Relaxation, tree: Tree) -> Floats:
    """The layout at the end of a complete path."""
    blocks, items = np.divmod(tree.moves, len(line.lengths))
    edges, slides = tree.states[1:, 2], tree.states[1:, 4]
    centers = np.empty(len(items))
    centers[items] = edges - line.lengths[items] / 2
    for block in set(blocks.tolist()):
        inside = np.flatnonzero(blocks == block)
        last_to_stay = inside[slides[inside] == 0].max(initial=-1)
        centers[items[inside[inside > last_to_stay]]] += line.ends[block] - edges[inside[-1]]
    return centers


@allocating_kernel
def descend(line: Relaxation, table: Table, tree: Tree, depth: int, limit: float) -> int:
    """Search on for a while. Returns the depth reached, n at a layout cheaper than `limit`."""
    n, blocks = line.slopes.shape
    for _ in range(1 + 10_000_000 // (n * (table.costs.shape[1] + 50 * blocks))):
        move = np.argmin(tree.bounds[depth])
        if tree.bounds[depth, move] >= limit:
            depth -= 1
            if depth == EXHAUSTED:
                break
            continue
        tree.bounds[depth, move] = np.inf
        state = _after(line, tree.states[depth], move % n, move // n)
        if _bound(line, table, state) >= limit or _met_before(tree.met, state, line.tolerance):
            continue
        tree.moves[depth] = move
        depth += 1
        _store(tree.states[depth], state)
        _bound_moves(line, table, tree.states[depth], tree.bounds[depth])
        if depth == n:
            break
    return depth


@allocating_kernel
def _bound_moves(line: Relaxation, table: Table, state: Floats, bounds: Floats) -> None:
    n, blocks = line.slopes.shape
    placed = int(state[0])
    bounds[:] = np.inf
    for item in range(n):
        if not placed >> item & 1 and table.rows[placed | 1 << item] != DROPPED:
            for block in range(int(state[1]), blocks):
                bounds[block * n + item] = _bound(line, table, _after(line, state, item, block))


@allocating_kernel
def _after(line: Relaxation, state: Floats, item: int, block: int) -> State:
    placed, current, edge, cost, slide = int(state[0]), int(state[1]), state[2], state[3], state[4]
    if block != current:
        cost += slide * (line.ends[current] - edge)
        edge, slide = line.starts[block], 0.0
    slope = balance(line.weights, placed, item) + line.slopes[item, block]
    cost += slope * (edge + line.lengths[item] / 2) + line.bases[item, block]
    return placed | 1 << item, block, edge + line.lengths[item], cost, min(0.0, slide + slope)


@allocating_kernel
def _bound(line: Relaxation, table: Table, state: State) -> float:
    """The least cost of a layout that begins so, however far its tail slides."""
    placed, block, edge, cost, slide = state
    spare = line.ends[block] - edge
    if spare < -line.tolerance or table.rows[placed] == DROPPED:
        return np.inf
    row, skipped = table.costs[table.rows[placed]], edge - table.origin
    for item in range(len(line.lengths)):
        skipped -= line.lengths[item] * (placed >> item & 1)
    low, high = skipped / table.step, (skipped + spare) / table.step
    if low > len(row) - 1:
        return np.inf
    least = min(interpolate(row, low), interpolate(row, high) + slide * spare)
    if slide < 0:
        for j in range(int(low) + 1, min(int(high) + 1, len(row))):
            least = min(least, row[j] + slide * (j - low) * table.step)
    return cost + least


@allocating_kernel
def _met_before(met: Floats, state: State, tolerance: float) -> bool:
    """Whether a state at least as good is remembered. If not, this one takes its slot."""
    placed, block, edge, cost, slide = state
    key = ((placed * 1_000_003 + block) * 998_244_353 + round(edge / tolerance / 64)) * 1_000_003
    old = met[(key ^ key >> 21 ^ key >> 42) % len(met)]
    same = old[0] == placed and old[1] == block and abs(old[2] - edge) < tolerance / 1000
    if same and old[3] <= cost + 1e-13 * abs(cost) and old[4] <= slide * (1 - 1e-13):
        return True
    _store(old, state)
    return False


@allocating_kernel
def _store(into: Floats, state: State) -> None:
    into[0], into[1], into[2], into[3], into[4] = state
