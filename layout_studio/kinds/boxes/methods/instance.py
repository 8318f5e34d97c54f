"""A boxes problem as arrays: what the solving methods work on."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.features import LOCKS
from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout, Placement
from layout_studio.kinds.boxes.problem import BoxesProblem, Zone
from layout_studio.kinds.boxes.scoring.contacts import decimals_of, tolerance_of
from layout_studio.kinds.boxes.scoring.placed import Placed
from layout_studio.kinds.boxes.scoring.rules import Rules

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

    @classmethod
    def of(cls, problem: BoxesProblem, locked: Sequence[Placement] = ()) -> Self:
        """Raises NoLayoutError if the locked items break a rule that no other item could mend."""
        layout = Layout(placements=tuple(locked))
        alone = problem.model_copy(update={"goal": "fill", "containers_used": None})
        rules = Rules(alone, layout, Placed.of(alone, layout))
        for fault in rules.violations(with_support=False):
            raise NoLayoutError(f"A locked item breaks a rule: {fault}. Move or unlock it.")
        fixed = pieces_of(problem, layout)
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
            gaps={pair: tuple(gap.tolist()) for pair, gap in rules.gaps.items()},
            tolerance=tolerance_of(problem) / 10,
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

    def placements(self, pieces: Iterable[Piece]) -> list[Placement]:
        """The pieces, which may include the locked ones, and the locked ones as they were given."""
        problem, decimals = self.problem, decimals_of(self.problem)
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
    placed = Placed.of(problem, layout)
    rows = zip(
        [layout.placements[at] for at in placed.positions.tolist()],
        placed.items.tolist(),
        [placed.bins[at] for at in placed.bin_of.tolist()],
        placed.low.round(decimals_of(problem)).tolist(),
        strict=True,
    )
    return [
        Piece(item, container, copy, tuple(corner), one.size, one.locked)
        for one, item, (container, copy), corner in rows
    ]
