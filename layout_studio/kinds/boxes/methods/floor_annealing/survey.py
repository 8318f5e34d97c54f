"""Translates between an instance and its pieces, and a site and its states."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.site import (
    CENTER,
    FLOOR,
    HALF,
    NO_OBSTACLE,
    RENT,
    ROOM,
    ROWS,
    WEIGHT,
    Site,
)
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


class _Fixture(NamedTuple):
    """A zone on one floor."""

    zone: int
    floor: int


class Survey:
    """The site has the two axes of the plan. Along z, every unit stands on its floor."""

    def __init__(self, instance: Instance) -> None:
        self.instance, problem = instance, instance.problem
        self.plan = [axis for axis in range(problem.dimensions) if axis != problem.up_axis]
        self.homes = [
            (at, copy) for at, one in enumerate(problem.containers) for copy in range(one.quantity)
        ]
        self.containers = np.array([container for container, _ in self.homes])
        self.rents = np.array([problem.containers[at].cost for at in self.containers], float)
        free = np.repeat(np.arange(len(instance.free)), instance.free).tolist()
        self.units, self.items = len(free), np.array(free + [p.item for p in instance.locked])
        self.fixtures = [
            _Fixture(zone, floor)
            for zone, home in enumerate(instance.zone_homes)
            for floor in np.flatnonzero(self.containers == home).tolist()
        ]
        self._list_bodies(free)
        self._list_links()
        self.site = self._site()

    def _list_bodies(self, free: list[int]) -> None:
        instance, locked = self.instance, self.instance.locked
        zones = [instance.problem.zones[fixture.zone] for fixture in self.fixtures]
        sizes = [instance.turns[item][0] for item in free] + [p.size for p in locked]
        self.sizes = np.array(sizes + [zone.size for zone in zones], float)
        self.centers = self.sizes / 2
        for body, corner in enumerate([p.corner for p in locked] + [z.corner for z in zones]):
            self.centers[self.units + body] += corner
        self.blank = np.zeros((ROWS, len(self.sizes)))
        self.blank[CENTER:HALF] = self.centers[:, self.plan].T
        self.blank[HALF:FLOOR] = self.sizes[:, self.plan].T / 2
        floors = [self.homes.index(piece.home) for piece in locked]
        self.blank[FLOOR, self.units :] = floors + [fixture.floor for fixture in self.fixtures]

    def _list_links(self) -> None:
        """A link to a zone goes to all of its copies, so `rebate` takes back the extra splits."""
        bodies = {item: body for body, item in enumerate(self.items.tolist())}
        copies: dict[int | None, list[int]] = defaultdict(list)
        for body, fixture in enumerate(self.fixtures, len(self.items)):
            copies[fixture.zone].append(body)
        ends, rates, self.rebate = [], [], 0.0
        for tie in self.instance.ties:
            if tie.item in bodies and (tie.zone is not None or tie.other_item in bodies):
                others = copies[tie.zone] if tie.other_item is None else [bodies[tie.other_item]]
                ends += [(bodies[tie.item], other) for other in others]
                rates += [(*tie.rates, tie.split_cost)] * len(others)
                self.rebate += (len(others) - 1) * tie.split_cost
        self.ends = np.array(ends, np.int64).reshape(-1, 2)
        self.rates = np.array(rates, float).reshape(-1, self.sizes.shape[1] + 1)

    def _site(self) -> Site:
        instance, plan, units = self.instance, self.plan, self.units
        owners = self.ends.T.ravel()
        order = np.argsort(owners, kind="stable")
        floors = np.hstack([instance.room[:, plan], instance.extent_rates[:, plan]])
        sides = self.sizes[:units, plan] + instance.problem.clearance
        length = float(np.sqrt(sides.prod(axis=1)).mean())
        return Site(
            units=units,
            pieces=len(self.items),
            length=length,
            force=self._usual_force(length),
            floors=np.ascontiguousarray(np.column_stack([floors[self.containers], self.rents])),
            gaps=self._gaps(),
            turnable=np.array([len(instance.turns[item]) > 1 for item in self.items[:units]]),
            position_rates=np.ascontiguousarray(instance.position_rates[self.items][:, plan]),
            first_link=np.searchsorted(owners[order], np.arange(len(self.sizes) + 1)),
            partners=self.ends[:, ::-1].T.ravel()[order],
            rates=np.ascontiguousarray(np.tile(self.rates[:, [*plan, -1]], (2, 1))[order]),
        )

    def _usual_force(self, length: float) -> float:
        instance, plan, units = self.instance, self.plan, self.units
        pipes = self.rates[(self.ends < units).any(axis=1)]
        pull = pipes[:, plan].sum() + np.abs(instance.position_rates[self.items[:units]]).sum() / 2
        squeeze = instance.extent_rates[:, plan].max() * units**0.5 / 2
        return float(pull + squeeze or pipes[:, -1].sum() / length or 1) / units

    def _gaps(self) -> Floats:
        problem, count, pieces = self.instance.problem, len(self.sizes), len(self.items)
        present, sorts = np.unique(self.items, return_inverse=True)
        sort_of = {item: sort for sort, item in enumerate(present.tolist())}
        table = np.full((len(present), len(present), problem.dimensions), problem.clearances, float)
        for (before, after), gap in self.instance.gaps.items():
            if before in sort_of and after in sort_of:
                table[sort_of[before], sort_of[after]] = gap
        ahead = np.zeros((2, count, count))
        ahead[:, :pieces, :pieces] = table.transpose(2, 0, 1)[self.plan][:, sorts][:, :, sorts]
        for body in self._overhead_zones():
            ahead[:, body] = ahead[:, :, body] = NO_OBSTACLE
        ahead[:, self.units :, self.units :] = NO_OBSTACLE
        ahead[:, np.arange(count), np.arange(count)] = NO_OBSTACLE
        return np.ascontiguousarray([ahead, ahead.transpose(0, 2, 1)])

    def _overhead_zones(self) -> Iterator[int]:
        """The bodies of zones that hang above every unit."""
        problem, up = self.instance.problem, self.instance.problem.up_axis
        for body, fixture in enumerate(self.fixtures, len(self.items)):
            zone = problem.zones[fixture.zone]
            if up is not None and zone.corner[up] >= self.sizes[: self.units, up].max():
                yield body

    def state_of(self, pieces: list[Piece]) -> Floats:
        """Units that are missing, or on a floor too small for them, go to the middle of one."""
        state, given = self.blank.copy(), defaultdict(list)
        for piece in pieces:
            if not piece.locked and piece.home in self.homes:
                given[piece.item].append(piece)
        for unit, item in enumerate(self.items[: self.units].tolist()):
            state[:WEIGHT, unit] = self._pose(item, given[item].pop() if given[item] else None)
        return state

    def _pose(self, item: int, piece: Piece | None) -> list[float]:
        instance, plan = self.instance, self.plan
        home = piece and piece.home
        floor, size = min(
            (
                (floor, size)
                for floor, room in enumerate(instance.room[self.containers] + instance.tolerance)
                for size in instance.turns[item]
                if (room >= size).all()
            ),
            key=lambda way: (self.homes[way[0]] != home, piece and way[1] != piece.size),
        )
        half, room = np.take(size, plan) / 2, self.site.floors[floor, ROOM : ROOM + 2]
        center = np.take(piece.corner, plan) + np.take(piece.size, plan) / 2 if piece else room / 2
        return [*center.clip(half, room - half), *half, floor]

    def _boxes(self, state: Floats) -> tuple[Floats, Floats, Ints]:
        """The centres and sizes along all axes, and the floors."""
        centers, sizes = self.centers.copy(), self.sizes.copy()
        centers[:, self.plan], sizes[:, self.plan] = state[CENTER:HALF].T, 2 * state[HALF:FLOOR].T
        return centers, sizes, state[FLOOR].astype(np.int64)

    def pieces(self, state: Floats) -> list[Piece]:
        centers, sizes, floors = (array[: self.units] for array in self._boxes(state))
        corners = (centers - sizes / 2).round(self.instance.problem.decimals).tolist()
        homes = [self.homes[floor] for floor in floors]
        rows = zip(self.items.tolist(), homes, corners, sizes.tolist(), strict=False)
        return self.instance.locked + [
            Piece(item, container, copy, tuple(corner), tuple(size))
            for item, (container, copy), corner, size in rows
        ]

    def cost(self, state: Floats) -> float:
        """The objective, in which overlaps play no part."""
        (centers, sizes, floors), (one, other) = self._boxes(state), self.ends.T
        pipes = (self.rates[:, :-1] * np.abs(centers[one] - centers[other])).sum(axis=1)
        cost = np.where(floors[one] == floors[other], pipes, self.rates[:, -1]).sum() - self.rebate
        pieces = len(self.items)
        centers, sizes, floors = centers[:pieces], sizes[:pieces], floors[:pieces]
        cost += (self.instance.position_rates[self.items] * centers).sum()
        for floor in np.unique(floors):
            extent = (centers + sizes / 2)[floors == floor].max(axis=0)
            cost += self.site.floors[floor, RENT]
            cost += extent @ self.instance.extent_rates[self.containers[floor]]
        return float(cost)
