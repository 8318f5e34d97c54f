"""Translates between the pieces of a problem and the states of its model."""

from collections import defaultdict

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.model import (
    CENTER,
    FLOOR,
    FLOOR_COST,
    HALF,
    NO_OBSTACLE,
    POSITION_RATE,
    ROOM,
    ROWS,
    TURNABLE,
    WEIGHT,
    Links,
    Model,
)
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


class FloorInstance:
    """The model has the two axes of the plan. Along z, every unit stands on its floor."""

    def __init__(self, original: Instance) -> None:
        self.original, problem = original, original.problem
        self.plan = [axis for axis in range(problem.dimensions) if axis != problem.up_axis]
        self.homes = [
            (at, copy) for at, one in enumerate(problem.containers) for copy in range(one.quantity)
        ]
        self.containers = np.array([container for container, _ in self.homes])
        free = np.repeat(np.arange(len(original.free)), original.free).tolist()
        self.units, self.items = len(free), np.array(free + [p.item for p in original.locked])
        self.zone_copies = [
            (zone, floor)
            for zone, home in enumerate(original.zone_homes)
            for floor in np.flatnonzero(self.containers == home).tolist()
        ]
        self._list_bodies(free)
        self._list_links()
        self.model = self._model()

    def _list_bodies(self, free: list[int]) -> None:
        original, locked = self.original, self.original.locked
        zones = [original.problem.zones[zone] for zone, _ in self.zone_copies]
        sizes = [original.turns[item][0] for item in free] + [p.size for p in locked]
        self.sizes = np.array(sizes + [zone.size for zone in zones], float)
        self.centers = self.sizes / 2
        for body, corner in enumerate([p.corner for p in locked] + [z.corner for z in zones]):
            self.centers[self.units + body] += corner
        self.blank = np.zeros((ROWS, len(self.sizes)))
        self.blank[CENTER:HALF] = self.centers[:, self.plan].T
        self.blank[HALF:FLOOR] = self.sizes[:, self.plan].T / 2
        floors = [self.homes.index(piece.home) for piece in locked]
        self.blank[TURNABLE, : self.units] = [len(original.turns[item]) > 1 for item in free]
        rates = original.position_rates[self.items][:, self.plan]
        self.blank[POSITION_RATE:, : len(self.items)] = rates.T
        self.blank[FLOOR, self.units :] = floors + [floor for _, floor in self.zone_copies]

    def _list_links(self) -> None:
        """A link to a zone goes to each of its copies. `extra_splits` is what that overcharges."""
        bodies = {item: body for body, item in enumerate(self.items.tolist())}
        copies: dict[int | None, list[int]] = defaultdict(list)
        for body, (zone, _) in enumerate(self.zone_copies, len(self.items)):
            copies[zone].append(body)
        ends, rates, self.extra_splits = [], [], 0.0
        for tie in self.original.ties:
            if tie.item in bodies and (tie.zone is not None or tie.other_item in bodies):
                others = copies[tie.zone] if tie.other_item is None else [bodies[tie.other_item]]
                ends += [(bodies[tie.item], other) for other in others]
                rates += [(*tie.rates, tie.split_cost)] * len(others)
                self.extra_splits += (len(others) - 1) * tie.split_cost
        self.ends = np.array(ends, np.int64).reshape(-1, 2)
        self.rates = np.array(rates, float).reshape(-1, self.sizes.shape[1] + 1)

    def _model(self) -> Model:
        original, plan, units = self.original, self.plan, self.units
        owners = self.ends.T.ravel()
        order = np.argsort(owners, kind="stable")
        costs = [one.cost for one in original.problem.containers]
        floors = np.column_stack([original.room[:, plan], original.extent_rates[:, plan], costs])
        sides = self.sizes[:units, plan] + np.take(original.problem.clearances, plan)
        length = float(np.sqrt(sides.prod(axis=1)).mean())
        return Model(
            units=units,
            pieces=len(self.items),
            length=length,
            rate=self._usual_rate(length),
            floors=np.ascontiguousarray(floors[self.containers]),
            gaps=self._gaps(),
            links=Links(
                np.searchsorted(owners[order], np.arange(len(self.sizes) + 1)),
                self.ends[:, ::-1].T.ravel()[order],
                np.ascontiguousarray(np.tile(self.rates[:, [*plan, -1]], (2, 1))[order]),
            ),
        )

    def _usual_rate(self, length: float) -> float:
        original, plan, units = self.original, self.plan, self.units
        link_rates = self.rates[(self.ends < units).any(axis=1)]
        position_rates = original.position_rates[self.items[:units]]
        moving = link_rates[:, plan].sum() + np.abs(position_rates).sum() / 2
        shrinking = original.extent_rates[:, plan].max() * units**0.5 / 2
        return float(moving + shrinking or link_rates[:, -1].sum() / length or 1) / units

    def _gaps(self) -> Floats:
        problem, count, pieces = self.original.problem, len(self.sizes), len(self.items)
        present, sorts = np.unique(self.items, return_inverse=True)
        sort_of = {item: sort for sort, item in enumerate(present.tolist())}
        table = np.full((len(present), len(present), problem.dimensions), problem.clearances, float)
        for (before, after), gap in self.original.gaps.items():
            if before in sort_of and after in sort_of:
                table[sort_of[before], sort_of[after]] = gap
        ahead = np.zeros((2, count, count))
        ahead[:, :pieces, :pieces] = table.transpose(2, 0, 1)[self.plan][:, sorts][:, :, sorts]
        if (up := problem.up_axis) is not None:  # Zones that hang above every unit.
            for body, (zone, _) in enumerate(self.zone_copies, pieces):
                if problem.zones[zone].corner[up] >= self.sizes[: self.units, up].max():
                    ahead[:, body] = ahead[:, :, body] = NO_OBSTACLE
        ahead[:, self.units :, self.units :] = NO_OBSTACLE
        ahead[:, np.arange(count), np.arange(count)] = NO_OBSTACLE
        return np.ascontiguousarray([ahead, ahead.transpose(0, 2, 1)])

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
        original, plan = self.original, self.plan
        home = piece and piece.home
        floor, size = min(
            (
                (floor, size)
                for floor, room in enumerate(original.room[self.containers] + original.tolerance)
                for size in original.turns[item]
                if (room >= size).all()
            ),
            key=lambda way: (self.homes[way[0]] != home, piece and way[1] != piece.size),
        )
        half, room = np.take(size, plan) / 2, self.model.floors[floor, ROOM : ROOM + 2]
        center = np.take(piece.corner, plan) + np.take(piece.size, plan) / 2 if piece else room / 2
        return [*center.clip(half, room - half), *half, floor]

    def _boxes(self, state: Floats) -> tuple[Floats, Floats, Ints]:
        """The centres and sizes along all axes, and the floors."""
        centers, sizes = self.centers.copy(), self.sizes.copy()
        centers[:, self.plan], sizes[:, self.plan] = state[CENTER:HALF].T, 2 * state[HALF:FLOOR].T
        return centers, sizes, state[FLOOR].astype(np.int64)

    def pieces(self, state: Floats) -> list[Piece]:
        centers, sizes, floors = (array[: self.units] for array in self._boxes(state))
        corners = (centers - sizes / 2).round(self.original.problem.decimals).tolist()
        homes = [self.homes[floor] for floor in floors]
        rows = zip(self.items.tolist(), homes, corners, sizes.tolist(), strict=False)
        return self.original.locked + [
            Piece(item, container, copy, tuple(corner), tuple(size))
            for item, (container, copy), corner, size in rows
        ]

    def cost(self, state: Floats) -> float:
        """The objective, in which overlaps play no part."""
        (centers, sizes, floors), (one, other) = self._boxes(state), self.ends.T
        costs = (self.rates[:, :-1] * np.abs(centers[one] - centers[other])).sum(axis=1)
        costs = np.where(floors[one] == floors[other], costs, self.rates[:, -1])
        cost, pieces = costs.sum() - self.extra_splits, len(self.items)
        centers, sizes, floors = centers[:pieces], sizes[:pieces], floors[:pieces]
        cost += (self.original.position_rates[self.items] * centers).sum()
        for floor in np.unique(floors):
            extent = (centers + sizes / 2)[floors == floor].max(axis=0)
            cost += self.model.floors[floor, FLOOR_COST]
            cost += extent @ self.original.extent_rates[self.containers[floor]]
        return float(cost)
