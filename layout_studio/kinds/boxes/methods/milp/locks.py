"""The model takes locked pieces as given. A solve has them judged first; an export has no judge."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


def require_sound_locks(instance: Instance) -> None:
    for piece in _misplaced(instance):
        name = instance.problem.items[piece.item].id
        raise NoLayoutError(f"A locked item breaks a rule: {name}. Move or unlock it.")


def _misplaced(instance: Instance) -> Iterator[Piece]:
    slack = 10 * instance.tolerance
    for (container, copy), load in instance.locks.items():
        home, zones = instance.problem.containers[container], instance.zones_in(container)
        for at, piece in enumerate(load):
            low, high = np.array(piece.corner), np.add(piece.corner, piece.size)
            # What it keeps clear of, and the room that it needs when it lies before and beyond.
            others = [(zone.corner, zone.size, (0.0,), (0.0,)) for zone in zones] + [
                (
                    p.corner,
                    p.size,
                    instance.gap(piece.item, p.item),
                    instance.gap(p.item, piece.item),
                )
                for p in load[:at]
            ]
            clear = all(
                np.maximum(corner - high - before, low - corner - size - beyond).max() >= -slack
                for corner, size, before, beyond in others
            )
            inside = copy < home.quantity and np.maximum(-low, high - home.size).max() <= slack
            turned = any(np.allclose(piece.size, t, 0, slack) for t in instance.turns[piece.item])
            if not (clear and inside and turned) or instance.free[piece.item] < 0:
                yield piece
