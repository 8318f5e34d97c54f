"""Bounds on the value loaded, and on the costs of extents, positions and links."""

import math
from collections import defaultdict

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.bounds.fleet import poured
from layout_studio.kinds.boxes.methods.bounds.tuning import ROUNDING
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import turn_rows

_SLACK = 1 + ROUNDING


class Relaxation:
    """`needs` and `holds` have a row for volume and one for mass."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.problem = problem = instance.problem
        items, containers = problem.items, problem.containers
        self.counts = np.array([item.quantity for item in items], float)
        self.copies = np.array([min(one.quantity, self.counts.sum()) for one in containers], float)
        self.needs = np.array([[item.volume for item in items], [item.mass for item in items]])
        self.totals = self.needs @ self.counts
        limits = [one.payload for one in containers]
        capacities = np.array([instance.room.prod(axis=1), limits])
        self.holds = np.minimum(capacities, self.totals[:, None])
        self.shortest = self._shortest_sides()
        self.fits = np.isfinite(self.shortest[:, :, 0])

    def _shortest_sides(self) -> Floats:
        """By item, container and axis, over the turns that fit; infinite if none does."""
        instance = self.instance
        owners, sizes = turn_rows(instance, range(len(self.counts)))
        shortest = np.full((len(self.counts), *instance.room.shape), math.inf)
        for container in np.flatnonzero(self.copies):
            fit = (sizes <= instance.room[container] * _SLACK).all(axis=1)
            np.minimum.at(shortest[:, container], owners[fit], sizes[fit])
        return shortest

    def value(self) -> float:
        """The lesser of the fractional knapsacks for volume and for mass."""
        worth = np.array([item.worth for item in self.problem.items])
        counts = self.counts * self.fits.any(axis=1)
        bound = float(worth @ counts)
        for needs, holds in zip(self.needs, self.holds, strict=True):
            largest = np.argsort(-holds)
            used = poured(self.problem.containers_used or math.inf, self.copies[largest])
            room = used @ holds[largest]
            bulky = np.flatnonzero(needs)
            bulky = bulky[np.argsort(-worth[bulky] / needs[bulky])]
            most = np.minimum(counts[bulky], np.floor(room * _SLACK / needs[bulky]))
            taken = poured(room, most * needs[bulky]) / needs[bulky]
            bound = min(bound, float(taken @ worth[bulky] + (worth * counts)[needs == 0].sum()))
        return bound

    def extent_cost(self) -> float:
        """Along each axis, the items reach as far as the longest, and as their volume does when
        it is poured into the cheapest containers."""
        room, rates = self.instance.room, self.instance.extent_rates
        volume, capacities = self.totals[0], room.prod(axis=1)
        if self.problem.dimensions == 1:
            volume += max(self._least_idle(backwards) for backwards in (False, True))
        by_volume = []
        for prices in (rates * room).T / capacities:
            order = np.argsort(prices)
            taken = poured(volume, (capacities * self.copies)[order])
            # Rounding must not spill a drop into a container that costs a fortune.
            by_volume.append(np.where(taken > (_SLACK - 1) * volume, taken, 0) @ prices[order])
        by_length = self._cheapest(rates * np.nan_to_num(self.shortest, posinf=0)).max(axis=0)
        return float(np.maximum(by_volume, by_length).sum())

    def _least_idle(self, backwards: bool) -> float:
        """On one axis, every piece but the last of its bin is followed by one of its gaps."""
        counts, given = self.counts.tolist(), defaultdict(list)
        for pair, (gap,) in self.instance.gaps.items():
            one, other = reversed(pair) if backwards else pair
            if counts[other] > (one == other):
                given[one].append(gap)
        least = np.full(len(counts), self.problem.clearances[0], float)
        present = np.count_nonzero(counts)
        for item, gaps in given.items():
            all_given = len(gaps) == present - (counts[item] == 1)
            least[item] = min(gaps) if all_given else min(*gaps, least[item])
        followed = max(0, sum(counts) - (self.problem.containers_used or self.copies.sum()))
        order = np.argsort(least)
        return float(poured(followed, self.counts[order]) @ least[order])

    def distance_costs(self) -> float:
        """Each item lies against its best wall, and against all that it is linked to."""
        rates = self.instance.position_rates[:, None]
        halves = np.nan_to_num(self.shortest, posinf=0) / 2
        centers = np.where(rates < 0, self.instance.room - halves, halves)
        positions = self._cheapest(rates * centers).sum(axis=1) @ self.counts
        return float(positions) + self._link_cost()

    def _cheapest(self, costs: Floats) -> Floats:
        """By item and axis, the least over the containers that the item fits."""
        least = np.where(self.fits[:, :, None], costs, math.inf).min(axis=1)
        return np.where(np.isfinite(least) & (self.counts > 0)[:, None], least, 0.0)

    def _link_cost(self) -> float:
        instance, total = self.instance, 0.0
        halves = self.shortest.min(axis=1) / 2
        present = (self.counts > 0) & self.fits.any(axis=1)
        several = self.copies.sum() > 1 and self.problem.containers_used != 1
        for one, other, zone, rates, split_cost in instance.ties:
            if zone is not None and present[one]:
                apart = halves[one] + np.divide(self.problem.zones[zone].size, 2)
                may_split = bool(np.delete(self.copies, instance.zone_homes[zone]).any())
            elif other is not None and other != one and present[one] and present[other]:
                gap = np.minimum(instance.gap(one, other), instance.gap(other, one))
                apart, may_split = halves[one] + halves[other] + gap, several
            else:
                continue
            total += min(float((apart * rates).min()), split_cost if may_split else math.inf)
        return total
