"""A line problem as arrays: what the solving methods work on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.features import LOCKS
from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.line.methods.pairs import Pairs
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.run import Run, Stopped

NO_PROOF = 3e-7  # A bound that is lowered by this share proves no layout best.


@dataclass(frozen=True, eq=False)
class Instance:
    """n free items, and m anchors: the zones and the locked items, which may overlap each other.

    Things are numbered with the items first. `links` holds the paper's u and w, and `gaps` the
    least distances between edges. Neither has pairs of anchors, whose links cost `fixed_cost`.
    """

    problem: LineProblem
    names: list[str]
    locked: Sequence[Placement]
    sizes: Floats
    anchor_centers: Floats
    links: Pairs
    gaps: Pairs
    fixed_cost: float

    @classmethod
    def for_run(cls, problem: LineProblem, run: Run) -> Self:
        """Raises NoLayoutError if the locks break a rule, and Stopped if they are the layout."""
        for fault in run.judge(Layout(placements=run.locked)).violations:
            if fault.subjects[0].group == PLACEMENTS:
                raise NoLayoutError(f"A locked object breaks a rule: {fault}. Move or unlock it.")
        instance = cls.of(problem, run.locked)
        if len(instance):
            return instance
        run.offer(instance.placements(np.empty(0)))
        if run.objective is not None:
            run.prove(run.objective)
        raise Stopped

    @classmethod
    def of(cls, problem: LineProblem, locked: Sequence[Placement] = ()) -> Self:
        sizes = {item.id: item.length for item in problem.items}
        anchors = {zone.id: (zone.center, zone.length) for zone in problem.zones}
        anchors |= {one.item: (one.center[0], sizes[one.item]) for one in locked}
        names = [name for name in sizes if name not in anchors]
        index = {name: at for at, name in enumerate([*names, *anchors])}
        n, size = len(names), len(index)
        centers, extents = np.array(list(anchors.values()), dtype=np.float64).reshape(-1, 2).T

        ends, rates = problem.link_arrays()
        ends = np.array([index[name] for name in problem.ids()], dtype=np.int64)[ends]
        fixed = ends.min(axis=1) >= n
        spans = np.abs(np.diff(centers[ends[fixed] - n])).ravel()
        table = problem.gap_table()
        pairs = np.array([index[name] for pair in table for name in pair], np.int64).reshape(-1, 2)
        distances, open_ = np.array(list(table.values())), pairs.min(axis=1) < n
        return cls(
            problem,
            names,
            locked,
            sizes=np.append([sizes[name] for name in names], extents),
            anchor_centers=centers.copy(),
            links=Pairs.of(size, ends[~fixed], rates[~fixed]),
            gaps=Pairs.of(size, pairs[open_], distances[open_], problem.clearance),
            fixed_cost=float((rates[fixed] * spans).sum()),
        )

    def __len__(self) -> int:
        return len(self.names)

    @property
    def lengths(self) -> Floats:
        return self.sizes[: len(self)]

    @cached_property
    def features(self) -> frozenset[str]:
        return self.problem.features() | ({LOCKS} if self.locked else set())

    @cached_property
    def tolerance(self) -> float:
        """Lengths that differ by less are equal. The score allows ten times as much."""
        return self.problem.tolerance / 10

    @cached_property
    def finest_cost(self) -> float:
        """The lowest rate times the shortest length: a small but real change of cost."""
        return float(self.links.values.min(initial=np.inf) * self.lengths.min(initial=np.inf))

    @cached_property
    def least_link_costs(self) -> Floats:
        """For each entry of `links`, its cost if it is as short as it can be."""
        return self.links.values * self.separations(self.links.one, self.links.other)

    @property
    def least_cost(self) -> float:
        """The cost if every link were as short as it can be."""
        return float(self.least_link_costs.sum()) / 2 + self.fixed_cost

    def separations(self, one: Ints, other: Ints) -> Floats:
        """The paper's r and t: the least distances between the centres of some pairs."""
        return self.gaps.between(one, other) + (self.sizes[one] + self.sizes[other]) / 2

    def reaches(self, item: int) -> Floats:
        """The least distance from each thing's centre to the edge of an item."""
        others, distances = self.gaps.partners(item)
        gaps = np.full(self.gaps.size, self.gaps.usual)
        gaps[others] = distances
        reaches: Floats = gaps + self.sizes / 2
        return reaches

    def cost(self, centers: Floats) -> float:
        links, at = self.links, np.append(centers, self.anchor_centers)
        costs = links.values * np.abs(at[links.one] - at[links.other])
        return float(costs.sum()) / 2 + self.fixed_cost

    def cutoff(self, best: float) -> float:
        """What a layout must cost less than to beat `best` by more than rounding."""
        if best == math.inf:
            return math.inf
        return best - min(1e-9 * best, max(1e-12 * best, 1e-3 * self.finest_cost))

    def prove(self, run: Run, bound: float) -> None:
        """Pass on a bound, without letting the run take a near miss for a proof.

        The run calls a layout optimal within a ten-millionth of a bound. Where one link costs
        millions of times more than another, that margin could hide all that the cheap one costs.
        """
        coarse = NO_PROOF * bound > 0.03 * self.finest_cost
        met = run.objective is not None and self.cutoff(run.objective) <= bound
        run.prove(bound * (1 - NO_PROOF) if coarse and not met else bound)

    def placements(self, centers: Floats) -> list[Placement]:
        """All placements, the locked ones too, in the order of the problem's items."""
        placed = {one.item: one for one in self.locked}
        # Rounding hides the noise of sums, and is too slight to show in the cost.
        line, shortest = math.log10(self.problem.length), math.log10(self.problem.shortest)
        decimals = max(12 - math.floor(line), 10 - math.floor(shortest))
        for name, center in zip(self.names, centers.tolist(), strict=True):
            placed[name] = Placement(item=name, center=(round(center, decimals),))
        return [placed[item.id] for item in self.problem.items]
