"""A boxes problem as arrays: what the solving methods work on."""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.features import LOCKS
from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout, Placement
from layout_studio.kinds.boxes.problem import BoxesProblem, Zone
from layout_studio.kinds.boxes.problem.shortfalls import Incomplete, Unsupported
from layout_studio.solving.run import Run

ENDLESS = 2**40  # Larger quantities count as this, so that their sums fit into arrays.

# What every method honours. Turns come ready in `Instance.turns`, and a mass is no rule by itself.
BASIC_FEATURES = frozenset(
    {
        "containers",
        "containers.quantity",
        "items",
        "items.quantity",
        "items.turn",
        "items.upright",
        "items.mass",
    }
)

Home = tuple[int, int]  # A container's index and its copy.


class Piece(NamedTuple):
    """One placed piece: the indices of its item and container, and its lowest corner."""

    item: int
    container: int
    copy: int
    corner: tuple[float, ...]
    size: tuple[float, ...]
    locked: bool = False

    @property
    def home(self) -> Home:
        return self.container, self.copy


class Tie(NamedTuple):
    """A link between an item and either another item or a zone, by their indices."""

    item: int
    other_item: int | None
    zone: int | None
    rates: tuple[float, ...]
    split_cost: float


@dataclass(frozen=True, eq=False)
class Instance:
    """Arrays have a row per item, or per container, and a column per axis.

    `free` counts each item's pieces that are not `locked`. `gaps` is keyed by (before, after).
    Every zone counts, so the problem is to be an `active` one.
    """

    problem: BoxesProblem
    locked: list[Piece]
    originals: dict[Piece, Placement]
    free: Ints
    turns: list[tuple[tuple[float, ...], ...]]
    position_rates: Floats
    room: Floats
    extent_rates: Floats
    zone_homes: list[int]
    ties: list[Tie]
    gaps: dict[tuple[int, int], tuple[float, ...]]
    tolerance: float
    # The positions, in `locked`, of the pieces that need free ones to support them.
    unsupported_locks: frozenset[int] = frozenset()

    @classmethod
    def for_run(cls, problem: BoxesProblem, run: Run) -> Self:
        """Raises NoLayoutError if the locked items break a rule that no other item could mend."""
        faults = run.judge(Layout(placements=run.locked)).violations if run.locked else []
        for fault in faults:
            if not isinstance(fault, Incomplete | Unsupported):
                raise NoLayoutError(f"A locked item breaks a rule: {fault}. Move or unlock it.")
        unsupported = (one.subjects[0].position for one in faults if isinstance(one, Unsupported))
        return replace(cls.of(problem, run.locked), unsupported_locks=frozenset(unsupported))

    @classmethod
    def of(cls, problem: BoxesProblem, locked: Sequence[Placement] = ()) -> Self:
        """Whether the locks keep the rules is taken on trust."""
        fixed = pieces_of(problem, Layout(placements=tuple(locked)))
        if len(fixed) < len(locked):
            raise NoLayoutError("A locked item, or its container, no longer exists. Unlock it.")
        items = {item.id: at for at, item in enumerate(problem.items)}
        zones = {zone.id: at for at, zone in enumerate(problem.zones)}
        homes = {container.id: at for at, container in enumerate(problem.containers)}
        ties = []
        for link in problem.links:
            one, other = sorted((link.source, link.target), key=zones.__contains__)
            rates = problem.per_axis(link.cost)
            ties.append(Tie(items[one], items.get(other), zones.get(other), rates, link.split_cost))
        taken = np.bincount([piece.item for piece in fixed], minlength=len(items))
        return cls(
            problem,
            fixed,
            dict(zip(fixed, locked, strict=True)),
            free=np.array([min(item.quantity, ENDLESS) for item in problem.items]) - taken,
            turns=[problem.turns(item) for item in problem.items],
            position_rates=np.array(
                [problem.per_axis(i.position_cost) for i in problem.items], float
            ),
            room=np.array([container.size for container in problem.containers], float),
            extent_rates=np.array(
                [problem.per_axis(c.extent_cost) for c in problem.containers], float
            ),
            zone_homes=[homes[zone.container] for zone in problem.zones],
            ties=ties,
            gaps=problem.gap_table(),
            tolerance=problem.tolerance / 10,
        )

    @cached_property
    def features(self) -> frozenset[str]:
        return self.problem.features() | ({LOCKS} if self.locked else set())

    def uses_only(self, honours: Set[str]) -> bool:
        """Whether an algorithm that honours these features, and the basic ones, may solve it."""
        return self.features <= BASIC_FEATURES | honours

    @cached_property
    def locks(self) -> dict[Home, list[Piece]]:
        """The locked pieces of each bin that has any."""
        locks: dict[Home, list[Piece]] = {}
        for piece in self.locked:
            locks.setdefault(piece.home, []).append(piece)
        return locks

    def pinned_copies(self, container: int) -> list[int]:
        """Those in which something is locked."""
        return sorted(copy for home, copy in self.locks if home == container)

    def empty_copies(self, container: int, most: int) -> list[int]:
        """The first so many in which nothing is locked."""
        copies = range(self.problem.containers[container].quantity)
        return list(islice((copy for copy in copies if (container, copy) not in self.locks), most))

    def zones_in(self, container: int) -> list[Zone]:
        homes = zip(self.problem.zones, self.zone_homes, strict=True)
        return [zone for zone, home in homes if home == container]

    def gap(self, before: int, after: int) -> tuple[float, ...]:
        """Per axis, the room needed where item `after` lies beyond item `before`."""
        return self.gaps.get((before, after)) or self.problem.clearances

    def cost(self, pieces: Sequence[Piece]) -> float:
        """The objective of these pieces alone, negated for the goal "fill"."""
        problem = self.problem
        if problem.maximises:
            worths = [item.worth for item in problem.items]
            return -sum(worths[piece.item] for piece in pieces)
        bins = {home: at for at, home in enumerate({piece.home: None for piece in pieces})}
        low, sizes = np.array([p.corner for p in pieces]), np.array([p.size for p in pieces])
        centers, extents = low + sizes / 2, np.zeros((len(bins), problem.dimensions))
        np.maximum.at(extents, [bins[piece.home] for piece in pieces], low + sizes)
        containers = [container for container, _ in bins]
        return float(
            sum(problem.containers[container].cost for container in containers)
            + (self.extent_rates[containers] * extents).sum()
            + (self.position_rates[[piece.item for piece in pieces]] * centers).sum()
            + sum(self._link_costs(pieces, centers))
        )

    def _link_costs(self, pieces: Sequence[Piece], centers: Floats) -> Iterator[float]:
        rows = {piece.item: row for row, piece in enumerate(pieces)}
        for item, other, zone, rates, split_cost in self.ties:
            if item in rows and zone is not None:
                end = np.array(self.problem.zones[zone].center)
                together = pieces[rows[item]].container == self.zone_homes[zone]
            elif item in rows and other in rows:
                end = centers[rows[other]]
                together = pieces[rows[item]].home == pieces[rows[other]].home
            else:
                continue
            yield np.abs(centers[rows[item]] - end) @ rates if together else split_cost

    def placements(self, pieces: Iterable[Piece]) -> list[Placement]:
        """The pieces, which may include the locked ones, and the locked ones as they were given."""
        problem, decimals = self.problem, self.problem.decimals
        return [
            self.originals.get(piece)
            or Placement(
                item=problem.items[piece.item].id,
                container=problem.containers[piece.container].id,
                container_copy=int(piece.copy),
                center=tuple(
                    round(float(low + side / 2), decimals) + 0.0
                    for low, side in zip(piece.corner, piece.size, strict=True)
                ),
                size=tuple(map(float, piece.size)),
            )
            for piece in (*self.locked, *(piece for piece in pieces if not piece.locked))
        ]


def pieces_of(problem: BoxesProblem, layout: Layout) -> list[Piece]:
    """The placements whose item and container still exist."""
    items = {item.id: at for at, item in enumerate(problem.items)}
    homes: dict[str | None, int] = {one.id: at for at, one in enumerate(problem.containers)}
    known = [one for one in layout.placements if one.item in items and one.container in homes]
    corners = np.array([one.center for one in known]) - np.array([one.size for one in known]) / 2
    return [
        Piece(items[p.item], homes[p.container], p.container_copy, tuple(corner), p.size, p.locked)
        for p, corner in zip(known, corners.round(problem.decimals).tolist(), strict=True)
    ]
