"""Grows rows of stalls along the kerbs, the nearest to the entrance first."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.kinds.fair.methods.drafting.demand import Demand, Product
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.market import tuning
from layout_studio.kinds.fair.methods.market.kerbs import Kerb, kerbs_of
from layout_studio.kinds.fair.methods.market.walks import Walks
from layout_studio.kinds.fair.problem.stands import Stands


@dataclass(order=True)
class _Row:
    """It goes on from `end`, which is a `walk` from the entrance, after `run` stalls in a line."""

    walk: float
    rank: int
    kerb: Kerb = field(compare=False)
    end: float = field(compare=False)
    run: int = field(default=0, compare=False)


class _Stall(NamedTuple):
    start: float
    place: Stands
    product: Product


def line_paths(
    draft: Draft,
    demand: Demand,
    wanted: int | None,
    checkpoint: Checkpoint,
    *,
    thrifty: bool = False,
) -> None:
    """Adds stalls until there are as many as `wanted`, or no more fit.

    `thrifty` fits more: rows run from one end of a path to the other, and narrow stalls go first.
    """
    narrowest = min(size[1] for one in demand.types for size in one.sizes)
    step = 10.0 ** math.floor(math.log10(narrowest / tuning.STEPS_PER_FRONT))
    walks, rule = Walks(draft.problem, narrowest), draft.problem.cross_aisles
    rows = sorted(_rows(draft, walks, narrowest, thrifty=thrifty))
    stock = demand.stock(draft.placements, draft.open_sides())
    balanced = len(draft) if not demand.shortfall(stock) else None
    while rows and len(draft) < (wanted or math.inf):
        checkpoint()
        if not (products := demand.wanted(stock) or demand.behind(stock)):
            break
        if thrifty and wanted and not demand.shortfall(stock):
            products.sort(key=lambda one: min(size[1] for size in demand.types[one.kind].sizes))
        row = heapq.heappop(rows)
        stall = _next_stall(draft, demand, products, row, step, thrifty=thrifty)
        if stall is None:
            row.end, row.run = row.end + step * (tuning.PLACES_AT_ONCE - 1), 0
        elif stall.start > row.end + narrowest + draft.ground.aisle:  # Other rows may be nearer.
            row.end, row.run = stall.start - draft.ground.aisle, 0
        else:
            draft.add(stall.place, demand.names[stall.product.kind], stall.product.sides)
            stock = stock + demand.one(stall.product)
            balanced = balanced if demand.shortfall(stock) else len(draft)
            row.run = 1 if rule and stall.start >= row.end + rule.width else row.run + 1
            row.end = stall.start + stall.place.sizes[0, 1]
            if rule and row.run == rule.every:
                row.end, row.run = row.end + rule.width, 0
        if row.end < row.kerb.length:
            row.walk = walks.to(row.kerb.at(np.array([row.end])))[0]
            heapq.heappush(rows, row)
    if balanced is not None:  # The last few may have upset the shares.
        draft.remove(range(balanced, len(draft)))


def _rows(draft: Draft, walks: Walks, frontage: float, *, thrifty: bool) -> Iterator[_Row]:
    """Two for each kerb, which part where it is nearest to the entrance."""
    for rank, kerb in enumerate(kerbs_of(draft.ground)):
        # Whole fronts from a corner, so that the row which runs back to it wastes nothing.
        pieces = zip(kerb.marks[:-1], kerb.marks[1:], strict=True)
        ways = np.concatenate([*(np.arange(*piece, frontage) for piece in pieces), [kerb.length]])
        ways = ways[[0, -1]] if thrifty else ways
        lengths = walks.to(kerb.at(ways))
        walk, parting = float(lengths.min()), float(ways[lengths.argmin()])
        yield _Row(walk, 2 * rank, kerb, parting)
        yield _Row(walk, 2 * rank + 1, kerb.backwards(), kerb.length - parting)


def _next_stall(
    draft: Draft, demand: Demand, products: list[Product], row: _Row, step: float, *, thrifty: bool
) -> _Stall | None:
    """The first product that goes on without a gap, or else the one that leaves the least."""
    marks, reach = row.kerb.marks, step * tuning.PLACES_AT_ONCE
    corners = marks[(marks > row.end) & (marks < row.end + reach)]
    further = np.union1d(row.end + step * np.arange(1, tuning.PLACES_AT_ONCE), corners)
    best: _Stall | None = None
    hopeless: dict[tuple[float, float], int] = {}  # The open sides with which a size has failed.
    for product in products:
        # A stall that needs open sides may leave a passage beside it.
        gap = draft.ground.passage + step if product.sides > 1 else 0
        for size in sorted(demand.types[product.kind].sizes, key=lambda size: size[1] * thrifty):
            if hopeless.get(size, math.inf) <= product.sides:
                continue
            sooner = further[further < (best.start if best else math.inf)]
            for ways in (np.array([row.end]), sooner):
                starts, places = row.kerb.stalls(ways, size)
                if len(starts) and len(fits := draft.fitting(places, product.sides)):
                    best = _Stall(float(starts[fits[0]]), places.where(fits[:1]), product)
                    if best.start <= row.end + gap:
                        return best
                    break
            else:
                hopeless[size] = product.sides
    return best
