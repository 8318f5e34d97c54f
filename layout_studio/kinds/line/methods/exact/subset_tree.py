"""Depth-first search over exact layouts, from left to right, cut short by a subset table.

A move puts an item next in the current block or first in a later one. Items stand against the left
end of their block until it is left behind. Then the tail that gains most by it slides to the right
end, since one remainder in a block is enough.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.exact.subset_table import DROPPED, Table, balance, interpolate
from layout_studio.kinds.line.methods.exact.tuning import MEMO_BITS, TREE_SLICE
from layout_studio.kinds.line.methods.relaxation import Relaxation
from layout_studio.solving.compiled import kernel

EXHAUSTED = -1

State: TypeAlias = Any  # A record of these fields:
STATE = np.dtype(
    [
        ("placed", np.int64),  # A bit for each item.
        ("block", np.int64),
        ("edge", np.float64),  # The right edge of the last item.
        ("cost", np.float64),
        ("slide", np.float64),  # The change of cost per length that the best tail slides: <= 0.
    ]
)


class Tree(NamedTuple):
    """The path being searched, by depth, and a hash table of the states met so far.

    `bounds[depth, block * n + item]` is the bound of a move, or inf once it has been tried.
    """

    moves: Ints
    states: NDArray[np.void]
    bounds: Floats
    met: NDArray[np.void]


def new_tree(line: Relaxation) -> Tree:
    n, blocks = line.slopes.shape
    states, met = np.zeros(n + 2, STATE), np.zeros(1 << min(n + 4, MEMO_BITS), STATE)
    states["edge"] = line.starts[0]
    return Tree(np.zeros(n, np.int64), states, np.full((n + 1, n * blocks), -np.inf), met)


def centers_of(line: Relaxation, tree: Tree) -> Floats:
    """The layout at the end of a complete path."""
    blocks, items = np.divmod(tree.moves, len(line.lengths))
    edges, slides = tree.states["edge"][1:-1], tree.states["slide"][1:-1]
    centers = np.empty(len(items))
    centers[items] = edges - line.lengths[items] / 2
    for block in set(blocks.tolist()):
        inside = np.flatnonzero(blocks == block)
        last_to_stay = inside[slides[inside] == 0].max(initial=-1)
        centers[items[inside[inside > last_to_stay]]] += line.ends[block] - edges[inside[-1]]
    return centers


@kernel
def descend(line: Relaxation, table: Table, tree: Tree, depth: int, limit: float) -> int:
    """Search on for a while. Returns the depth reached, n at a layout cheaper than `limit`."""
    n, blocks = line.slopes.shape
    for _ in range(1 + TREE_SLICE // (n * (table.costs.shape[1] + 50 * blocks))):
        bounds, state, move = tree.bounds[depth], tree.states[depth + 1], 0
        for other in range(len(bounds)):
            if bounds[other] < bounds[move]:
                move = other
        if bounds[move] >= limit:
            depth -= 1
            if depth == EXHAUSTED:
                break
            continue
        bounds[move] = np.inf
        _apply(line, tree.states[depth], move % n, move // n, state)
        if _bound(line, table, state) >= limit or _met_before(tree.met, state, line.tolerance):
            continue
        tree.moves[depth] = move
        depth += 1
        child = tree.states[depth + 1]
        for item in range(n):
            grown = state.placed | 1 << item
            wanted = grown != state.placed and table.rows[grown] != DROPPED
            for block in range(blocks):
                tree.bounds[depth, block * n + item] = np.inf
                if wanted and block >= state.block:
                    _apply(line, state, item, block, child)
                    tree.bounds[depth, block * n + item] = _bound(line, table, child)
        if depth == n:
            break
    return depth


@kernel
def _apply(line: Relaxation, state: State, item: int, block: int, after: State) -> None:
    """Write the state that follows when the item is put next in the block."""
    edge, cost, slide = state.edge, state.cost, state.slide
    if block != state.block:
        cost += slide * (line.ends[state.block] - edge)
        edge, slide = line.starts[block], 0.0
    slope = balance(line.weights, state.placed, item) + line.slopes[item, block]
    after.cost = cost + (slope * (edge + line.lengths[item] / 2) + line.bases[item, block])
    after.placed, after.block = state.placed | 1 << item, block
    after.edge, after.slide = edge + line.lengths[item], min(0.0, slide + slope)


@kernel
def _bound(line: Relaxation, table: Table, state: State) -> float:
    """The least cost of a layout that begins with this state, however far its tail slides."""
    placed, block, edge, slide = state.placed, state.block, state.edge, state.slide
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
    return float(state.cost + least)


@kernel
def _met_before(met: NDArray[np.void], state: State, tolerance: float) -> bool:
    """Whether a state at least as good is remembered. If not, this one takes its slot."""
    position = round(state.edge / tolerance / 64)
    key = ((state.placed * 1_000_003 + state.block) * 998_244_353 + position) * 1_000_003
    slot = (key ^ key >> 21 ^ key >> 42) % len(met)
    old: State = met[slot]
    if (
        old.placed == state.placed
        and old.block == state.block
        and abs(old.edge - state.edge) < tolerance / 1000
        and old.cost <= state.cost + 1e-13 * abs(state.cost)
        and old.slide <= state.slide * (1 - 1e-13)
    ):
        return True
    met[slot] = state
    return False
