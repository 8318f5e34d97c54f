"""Tells the organiser what a repair has changed, and so whom to write to."""

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.units import counted
from layout_studio.kinds.fair.problem.wording import listed


def account_of(before: Layout, after: Layout) -> str:
    """A stand has stayed if it has its place and its number, whoever is on it now."""
    stayed = set(map(_address, before.placements)) & set(map(_address, after.placements))
    text = f"{len(stayed):,} of {counted(len(before.placements), 'stand')} stayed."
    earlier = {stand.exhibitor: stand for stand in before.placements if stand.exhibitor}
    moves = [
        _move(old, new)
        for new in after.placements
        if (old := earlier.get(new.exhibitor)) and _address(old) != _address(new)
    ]
    if moves:
        return f"{text} {counted(len(moves), 'exhibitor')} moved: {listed(moves)}."
    return f"{text} No exhibitor moved." if earlier else text


def _address(stand: Placement) -> tuple[object, ...]:
    return stand.item, stand.center, stand.size, stand.angle


def _move(old: Placement, new: Placement) -> str:
    if old.item == new.item:
        return f"{new.exhibitor} with the number {new.item}"
    return f"{new.exhibitor} from {old.item} to {new.item}"
