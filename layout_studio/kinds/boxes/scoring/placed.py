"""A boxes layout as arrays, and what it costs."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout
from layout_studio.kinds.boxes.problem import BoxesProblem


@dataclass(frozen=True, eq=False)
class Placed:
    """One row per placement whose item and container exist; `positions` are theirs in the layout.

    A bin is one copy of a container. `bins` lists those in use, as (container's index, copy).
    """

    problem: BoxesProblem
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
            np.array(list(known), dtype=np.int64),
            np.array([items[p.item] for p in known.values()], dtype=np.int64),
            list(bins),
            np.array([bins[place] for place in places], dtype=np.int64),
            np.array([p.center for p in known.values()]).reshape(-1, problem.dimensions),
            np.array([p.size for p in known.values()]).reshape(-1, problem.dimensions),
        )

    def __len__(self) -> int:
        return len(self.items)

    @property
    def low(self) -> Floats:
        return self.centers - self.sizes / 2

    @property
    def high(self) -> Floats:
        return self.centers + self.sizes / 2

    @property
    def containers(self) -> Ints:
        return np.array([container for container, _ in self.bins], dtype=np.int64)[self.bin_of]

    @property
    def masses(self) -> Floats:
        return np.array([item.mass for item in self.problem.items], dtype=np.float64)[self.items]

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
