"""The pieces that there are to place: which fit where, how many, and which are alike."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.boxes.methods.instance import ENDLESS, Instance
from layout_studio.kinds.boxes.problem import Item


def sorts_of(
    instance: Instance, items: Iterable[int], *, ignoring: Iterable[str] = ()
) -> list[list[int]]:
    """The items in sorts: groups with the same turns, and alike in every field that has an effect.

    Links and gaps can tell the items of a sort apart too, which is left to the caller.
    """
    idle = [
        name
        for name, field in Item.model_fields.items()
        if not field.is_required()
        and not any(used.startswith(f"items.{field.alias or name}") for used in instance.features)
    ]
    ignored = {"id", "quantity", "size", "turn", "upright", *idle, *ignoring}
    groups = defaultdict(list)
    for at in items:
        likeness = instance.problem.items[at].likeness(*ignored)
        groups[frozenset(instance.turns[at]), likeness].append(at)
    return list(groups.values())


def turn_rows(instance: Instance, items: Iterable[int]) -> tuple[Ints, Floats]:
    """For each turn of each of the items: the item's position among them, and its size."""
    turns = [instance.turns[item] for item in items]
    owners = np.repeat(np.arange(len(turns)), [len(sizes) for sizes in turns])
    rows = np.array([size for sizes in turns for size in sizes], float)
    return owners, rows.reshape(-1, instance.problem.dimensions)


def fit_table(instance: Instance) -> Bools:
    """By container and item, whether some turn is small enough."""
    owners, sizes = turn_rows(instance, range(len(instance.turns)))
    fits = np.zeros((len(instance.room), len(instance.turns)), bool)
    for row, room in zip(fits, instance.room + instance.tolerance, strict=True):
        row[owners[(sizes <= room).all(axis=1)]] = True
    return fits


def placeable(instance: Instance) -> Ints:
    """Each item's free pieces, but for the goal "fill" no more than would fit by themselves."""
    if not instance.problem.maximises:
        return instance.free
    per_copy = np.floor(instance.room.prod(axis=1)[:, None] / _volumes(instance) + 1e-6)
    most = _copies(instance) @ (per_copy * fit_table(instance))
    counts: Ints = np.minimum(instance.free, most).astype(np.int64)
    return counts


def most_pieces(instance: Instance) -> float:
    """No layout has more free pieces."""
    counts = placeable(instance)
    if not (instance.problem.maximises and counts.any()):
        return float(counts.sum())
    room = _copies(instance) @ instance.room.prod(axis=1)
    return min(float(counts.sum()), float(room / _volumes(instance)[counts > 0].min()))


def _volumes(instance: Instance) -> Floats:
    return np.array([item.volume for item in instance.problem.items], float)


def _copies(instance: Instance) -> Floats:
    return np.array([min(one.quantity, ENDLESS) for one in instance.problem.containers], float)
