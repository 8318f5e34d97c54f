"""A line problem as arrays: what the solving methods work on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.units import extra_decimals
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.kinds.line.score import score


@dataclass(frozen=True, eq=False)
class Instance:
    """n free items, and m anchors: the zones and the locked items, which may overlap each other.

    `weights` (n, n) and `pulls` (n, m) are the paper's u and w. `gaps` (n, n) and `anchor_gaps`
    (n, m) are the least distances between edges. `fixed_cost` is that of links between anchors.
    """

    problem: LineProblem
    names: list[str]
    locked: Sequence[Placement]
    lengths: Floats
    weights: Floats
    gaps: Floats
    anchor_centers: Floats
    anchor_lengths: Floats
    pulls: Floats
    anchor_gaps: Floats
    fixed_cost: float

    @classmethod
    def of(cls, problem: LineProblem, locked: Sequence[Placement] = ()) -> Self:
        """Raises NoLayoutError if the locked items break a rule by themselves."""
        for fault in score(problem, Layout(placements=tuple(locked))).violations:
            if fault.subjects[0].group == PLACEMENTS:
                raise NoLayoutError(f"A locked object breaks a rule: {fault}. Move or unlock it.")
        sizes = {item.id: item.length for item in problem.items}
        anchors = {zone.id: (zone.center, zone.length) for zone in problem.zones}
        anchors |= {one.item: (one.center[0], sizes[one.item]) for one in locked}
        names = [name for name in sizes if name not in anchors]
        index = {name: at for at, name in enumerate([*names, *anchors])}
        rates = np.zeros((len(index), len(index)))
        for link in problem.links:
            rates[index[link.source], index[link.target]] += link.cost
        rates = rates + rates.T
        gaps = np.full_like(rates, problem.clearance)
        for pair, distance in problem.gap_table().items():
            one, other = (index[name] for name in pair)
            gaps[one, other] = gaps[other, one] = distance
        n = len(names)
        centers, extents = np.array(list(anchors.values()), dtype=np.float64).reshape(-1, 2).T
        return cls(
            problem,
            names,
            locked,
            lengths=np.array([sizes[name] for name in names], dtype=np.float64),
            weights=rates[:n, :n].copy(),
            gaps=gaps[:n, :n].copy(),
            anchor_centers=centers.copy(),
            anchor_lengths=extents.copy(),
            pulls=rates[:n, n:].copy(),
            anchor_gaps=gaps[:n, n:].copy(),
            fixed_cost=float((rates[n:, n:] * np.abs(centers[:, None] - centers)).sum() / 2),
        )

    def __len__(self) -> int:
        return len(self.names)

    @property
    def tolerance(self) -> float:
        """Lengths that differ by less are equal. The score allows ten times as much."""
        return 1e-9 * self.problem.length

    @property
    def separations(self) -> Floats:
        """The paper's r: the least distances between the items' centres."""
        return self.gaps + (self.lengths[:, None] + self.lengths) / 2

    @property
    def anchor_separations(self) -> Floats:
        """The paper's t: the least distances from the items' centres to the anchors'."""
        return self.anchor_gaps + (self.lengths[:, None] + self.anchor_lengths) / 2

    def cost(self, centers: Floats) -> float:
        among = (self.weights * np.abs(centers[:, None] - centers)).sum() / 2
        to_anchors = (self.pulls * np.abs(centers[:, None] - self.anchor_centers)).sum()
        return float(among + to_anchors) + self.fixed_cost

    def placements(self, centers: Floats) -> list[Placement]:
        """All placements, the locked ones too, in the order of the problem's items."""
        placed = {one.item: one for one in self.locked}
        decimals = 10 + extra_decimals(self.problem.length)  # Rounding stays within the tolerance.
        for name, center in zip(self.names, centers.tolist(), strict=True):
            placed[name] = Placement(item=name, center=(round(center, decimals),))
        return [placed[item.id] for item in self.problem.items]
