"""A boxes layout as arrays: what the rules, the figures and the drawings read."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.boxes.problem import BoxesProblem


@dataclass(frozen=True, eq=False)
class Placed:
    """One row per placement whose item and container exist; `positions` are theirs in the layout.

    A bin is one copy of a container. `bins` lists those in use, as (container's index, copy).
    """

    problem: BoxesProblem
    layout: Layout
    positions: Ints
    items: Ints
    bins: list[tuple[int, int]]
    bin_of: Ints
    centers: Floats
    sizes: Floats

    @classmethod
    def of(cls, problem: BoxesProblem, layout: Layout) -> Self:
        items = {item.id: at for at, item in enumerate(problem.items)}
        homes: dict[str | None, int] = {one.id: at for at, one in enumerate(problem.containers)}
        known = {
            at: p
            for at, p in enumerate(layout.placements)
            if p.item in items and p.container in homes
        }
        places = [(homes[p.container], p.container_copy) for p in known.values()]
        bins = {place: at for at, place in enumerate(sorted(set(places)))}
        return cls(
            problem,
            layout,
            np.array(list(known), dtype=np.int64),
            np.array([items[p.item] for p in known.values()], dtype=np.int64),
            list(bins),
            np.array([bins[place] for place in places], dtype=np.int64),
            np.array([p.center for p in known.values()]).reshape(-1, problem.dimensions),
            np.array([p.size for p in known.values()]).reshape(-1, problem.dimensions),
        )

    def __len__(self) -> int:
        return len(self.items)

    @cached_property
    def low(self) -> Floats:
        return self.centers - self.sizes / 2

    @cached_property
    def high(self) -> Floats:
        return self.centers + self.sizes / 2

    @cached_property
    def containers(self) -> Ints:
        return np.array([container for container, _ in self.bins], dtype=np.int64)[self.bin_of]

    @cached_property
    def masses(self) -> Floats:
        return np.array([item.mass for item in self.problem.items], dtype=np.float64)[self.items]

    @cached_property
    def tolerance(self) -> float:
        return self.problem.tolerance

    @cached_property
    def gaps(self) -> dict[tuple[int, int], tuple[float, ...]]:
        return self.problem.gap_table()

    @cached_property
    def neighbours(self) -> tuple[Ints, Ints]:
        """The pairs of rows in one bin that may be too near, or rest on each other.

        They are found on the two axes that part the items best, with the bins laid side by side.
        """
        problem, tolerance = self.problem, self.tolerance
        widest = max(map(max, [problem.clearances, *self.gaps.values()]))
        spans = self.high.max(axis=0, initial=tolerance) - self.low.min(axis=0, initial=0)
        axes = (np.argsort((self.sizes + widest).sum(axis=0) / spans).tolist() * 2)[:2]
        low, high = self.low[:, axes] - widest / 2, self.high[:, axes] + widest / 2
        # Items that only touch at their sides are no neighbours, but one that carries another is.
        inset = np.array([-tolerance if a == problem.up_axis else tolerance / 4 for a in axes])
        aside = np.outer(self.bin_of, (2 * (high.max(initial=tolerance) - low.min(initial=0)), 0))
        boxes = shapely.box(*(low + aside + inset).T, *(high + aside - inset).T)
        one, other = shapely.STRtree(boxes).query(boxes)
        return one[one < other], other[one < other]

    @property
    def neighbours_both_ways(self) -> tuple[Ints, Ints]:
        return np.concatenate(self.neighbours), np.concatenate(self.neighbours[::-1])

    def gaps_between(self, before: Ints, after: Ints) -> Floats:
        """For each pair of rows and each axis, the room needed where `after` lies beyond."""
        needed = np.full((len(before), self.problem.dimensions), self.problem.clearances)
        if self.gaps:
            pairs = zip(self.items[before].tolist(), self.items[after].tolist(), strict=True)
            for at, pair in enumerate(pairs):
                if pair in self.gaps:
                    needed[at] = self.gaps[pair]
        return needed

    def rows_in(self, container: str) -> Ints:
        """Those in any copy of it."""
        wanted = np.array([one.id == container for one in self.problem.containers])
        return np.flatnonzero(wanted[self.containers])

    def ref(self, row: int) -> Ref:
        return Ref(PLACEMENTS, int(self.positions[row]))

    def fault(self, row: int, text: str, *others: Ref) -> Violation:
        return Violation(f"{self.name(row)} {text}", (self.ref(row), *others))

    def length_text(self, lengths: Floats, axis: int) -> str:
        return self.problem.axis_text(axis, round(float(lengths[axis]), 9))

    def name(self, row: int) -> str:
        return self.problem.items[int(self.items[row])].id

    def bin_name(self, index: int) -> str:
        return bin_name(self.problem, *self.bins[index])

    def extents(self) -> Floats:
        """The paper's s: how far each bin's items reach along each axis."""
        reach = np.zeros((len(self.bins), self.problem.dimensions))
        np.maximum.at(reach, self.bin_of, self.high)
        return reach

    def per_bin(self, amounts: Floats) -> Floats:
        return np.bincount(self.bin_of, amounts, len(self.bins)).astype(np.float64)

    def centers_of_gravity(self) -> dict[int, Floats]:
        """For the load of each bin that has a mass. There are none if it changes with time."""
        if self.problem.time_axis is not None:
            return {}
        masses = self.masses
        moments = np.column_stack([self.per_bin(masses * along) for along in self.centers.T])
        return {at: moments[at] / kg for at, kg in enumerate(self.per_bin(masses).tolist()) if kg}

    def link_ends(self) -> list[tuple[int, int, Floats | None]]:
        """For each link with placed ends: its index, an item's row, and the other end's centre.

        That is None if the ends lie in different containers.
        """
        problem = self.problem
        if not problem.links:
            return []
        rows = {problem.items[item].id: row for row, item in enumerate(self.items.tolist())}
        zones = {zone.id: zone for zone in problem.zones}
        ends = []
        for at, link in enumerate(problem.links):
            one, other = (
                (link.target, link.source) if link.source in zones else (link.source, link.target)
            )
            if (row := rows.get(one)) is None or (other in zones and not zones[other].enabled):
                continue
            if other in zones:
                home = problem.containers[self.bins[self.bin_of[row]][0]]
                together = zones[other].container == home.id
                ends.append((at, row, np.array(zones[other].center) if together else None))
            elif other in rows:
                together = self.bin_of[row] == self.bin_of[rows[other]]
                ends.append((at, row, self.centers[rows[other]] if together else None))
        return ends

    def link_measures(self) -> tuple[Floats, Floats]:
        """Each link's rectilinear length and its cost."""
        lengths, costs = np.zeros((2, len(self.problem.links)))
        for at, row, end in self.link_ends():
            link = self.problem.links[at]
            if end is None:
                costs[at] = link.split_cost
            else:
                apart = np.abs(self.centers[row] - end)
                lengths[at], costs[at] = apart.sum(), apart @ self.problem.per_axis(link.cost)
        return lengths, costs


def bin_name(problem: BoxesProblem, container: int, copy: int) -> str:
    home = problem.containers[container]
    return f"{home.id} {copy + 1}" if home.quantity > 1 or copy else home.id
