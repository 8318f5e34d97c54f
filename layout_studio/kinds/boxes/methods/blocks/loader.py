"""Loading one container with a chosen part of the items."""

from collections.abc import Generator, Sequence

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.beam import Beam, PlacedBlock
from layout_studio.kinds.boxes.methods.blocks.catalogue import Catalogue, Records
from layout_studio.kinds.boxes.methods.blocks.instance import UNLIMITED, BlockInstance
from layout_studio.kinds.boxes.methods.blocks.state import (
    Offer,
    first_moves,
    first_spaces,
    first_state,
)
from layout_studio.kinds.boxes.methods.blocks.tuning import ROOMY, Settings
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


def loadable(instance: Instance) -> bool:
    """Whether it has three axes, and asks for no support that a loader cannot give.

    Boxes are enlarged by the clearance, so one would seem to stand on the gaps between others.
    """
    problem = instance.problem
    stacked = problem.may_stack and (problem.support or problem.limits_stacking)
    hollow = stacked and any(problem.clearances)
    return problem.dimensions == 3 and not (hollow or instance.unsupported_locks)


class Loader:
    """For one thread. It loads around the `locked` pieces, and within `room` if that is given."""

    def __init__(
        self,
        original: Instance,
        container: int,
        settings: Settings,
        locked: Sequence[Piece] = (),
        room: Floats | None = None,
    ) -> None:
        room = original.room[container] if room is None else room
        self.instance = instance = BlockInstance(original, container, locked, room)
        self.settings = settings
        self.catalogue = Catalogue(instance, settings.least_fill, settings.most_joined)
        self._rates, self._usable = instance.usable_lengths()
        obstacles = instance.obstacles()
        self._empty = first_spaces(instance, obstacles), first_moves(instance, obstacles)

    def load(
        self, counts: Ints, values: Floats, width: int, rng: np.random.Generator
    ) -> Generator[None, None, list[Piece]]:
        """The most valuable load that a beam of this width finds, without items of no value."""
        beam = self.beam(counts, values, rng)
        yield from beam.search(width)
        return self.pieces(beam.best_load(), counts, values)

    def beam(self, counts: Ints, values: Floats, rng: np.random.Generator) -> Beam:
        instance, settings, counts = self.instance, self.settings, np.where(values > 0, counts, 0)
        left = np.bincount(instance.sort_of, counts).astype(np.int64)
        totals = np.bincount(instance.sort_of, counts * values)
        sorts, numbers = self.catalogue.needs["sort"].T, self.catalogue.needs["number"].T
        listed = np.flatnonzero((numbers <= left[sorts]).all(axis=0))
        blocks = self.catalogue.blocks.take(listed)
        blocks["value"] = (numbers * (totals / left.clip(1))[sorts]).sum(axis=0)[listed]
        blocks["priority"] = self._priorities(blocks, left) * (1 + 0.01 * rng.random(len(blocks)))
        order = np.argsort(-blocks["priority"])
        offer = Offer(
            blocks.take(order),
            self.catalogue.needs.take(listed[order], axis=0),
            np.array([self._walls(left), settings.axis_weights, instance.least, self._rates]),
            self._usable,
            settings.contact_gap,
            float((blocks["priority"] / blocks["volume"]).max(initial=0)) * (1 + 1e-9),
            instance.full_support,
        )
        return Beam(
            offer, first_state(*self._empty, left, len(blocks)), totals.sum(), listed[order]
        )

    def pieces(self, load: list[PlacedBlock], counts: Ints, values: Floats) -> list[Piece]:
        boxes = [box for block, corner in load for box in self.catalogue.boxes(block, corner)]
        return self.instance.pieces(sorted(boxes), counts, values) if boxes else []

    def _priorities(self, blocks: Records, left: Ints) -> Floats:
        """Blocks that use much of the container, and use it well, come first.

        Their mass counts beside their volume as far as the payload is the scarcer of the two.
        """
        instance, room = self.instance, self.instance.room.prod()
        share, payload = blocks["volume"] / room, max(instance.payload, 1e-9)
        if (overload := left @ instance.masses / payload) > 1:
            scarcity = min(overload / max(left @ instance.volumes / room, 1), 10) ** 3
            share = share + scarcity * blocks["mass"] / payload
        density = blocks["value"] / share
        density /= density.max(initial=1e-300)
        weights = (
            density**self.settings.value_exponent / blocks["pieces"] ** self.settings.count_exponent
        )
        priorities: Floats = share * weights + 1e-100
        return priorities

    def _walls(self, left: Ints) -> Floats:
        """The far walls against which blocks may be set. The others are out of reach."""
        instance, walls = self.instance, self.instance.room.copy()
        if not self.settings.from_both_ends:
            walls[walls.argmax()] = UNLIMITED
        if left @ instance.volumes < ROOMY * instance.room.prod():
            walls[:] = UNLIMITED
        walls[instance.original.extent_rates[instance.container, instance.axes] > 0] = UNLIMITED
        if instance.full_support:
            walls[2] = UNLIMITED
        return walls
