"""Clears a solution of the noise that HiGHS allows itself, which big-M magnifies.

Each pair keeps the axis that parts it best. Along each axis, from the origin outwards, a piece
that overlaps or all but touches what lies before it is put exactly against that. A pass back
from the far wall then pulls in whatever sticks out.
"""

from collections import defaultdict

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.milp.tuning import NOISE


def polished(instance: Instance, pieces: list[Piece]) -> list[Piece]:
    """`pieces` are the unlocked ones."""
    loads = defaultdict(list)
    for piece in pieces:
        loads[piece.home].append(piece)
    return [piece for load in loads.values() for piece in _polish_bin(instance, load)]


def _polish_bin(instance: Instance, load: list[Piece]) -> list[Piece]:
    container = load[0].container
    pieces, zones = load + instance.locks.get(load[0].home, []), instance.zones_in(container)
    low = np.array([p.corner for p in pieces] + [zone.corner for zone in zones], float)
    sizes = np.array([p.size for p in pieces] + [zone.size for zone in zones], float)

    # steps[i, j, axis]: how far beyond the corner of i that of j must lie.
    steps = np.repeat(sizes[:, None], len(low), axis=1)
    steps[: len(pieces), : len(pieces)] += [
        [instance.gap(before.item, after.item) for after in pieces] for before in pieces
    ]
    slack = low[None] - low[:, None] - steps
    best = np.maximum(slack, slack.transpose(1, 0, 2)).max(axis=2, keepdims=True)
    steps[(slack < best) | np.eye(len(low), dtype=bool)[:, :, None]] = -np.inf
    for axis, room in enumerate(instance.room[container].tolist()):
        _polish_axis(low[:, axis], room - sizes[:, axis], steps[:, :, axis], len(load), room)
    return [piece._replace(corner=tuple(low[at].tolist())) for at, piece in enumerate(load)]


def _polish_axis(low: Floats, latest: Floats, steps: Floats, free: int, room: float) -> None:
    """Moves the first `free` entries of `low`."""
    order = np.argsort(low[:free], kind="stable").tolist()
    for at in order:
        earliest = max(0.0, (low + steps[:, at]).max())
        if low[at] < earliest + NOISE * room:
            low[at] = earliest
    for at in reversed(order):
        low[at] = min(low[at], latest[at], (low - steps[at]).min())
