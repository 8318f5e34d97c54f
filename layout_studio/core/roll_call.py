"""Checks that a layout places what its problem lists."""

from collections import Counter
from collections.abc import Iterator, Mapping

from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation


def roll_call(
    quantities: Mapping[str, int], layout: Layout, *, all_needed: bool = True
) -> Iterator[Violation]:
    """`quantities` has the problem's items in their order."""
    placed = Counter(placement.item for placement in layout.placements)
    for position, placement in enumerate(layout.placements):
        if placement.item not in quantities:
            message = f"{placement.item} is placed, but the problem has no such item"
            yield Violation(message, (Ref(PLACEMENTS, position),))
    for position, (name, wanted) in enumerate(quantities.items()):
        subject = (Ref("items", position),)
        if placed[name] > wanted:
            yield Violation(f"{name} is placed {placed[name]:,} times, not {wanted:,}", subject)
        elif all_needed and placed[name] < wanted:
            some = f"{wanted - placed[name]:,} of {wanted:,} × {name} are not placed"
            yield Violation(some if wanted > 1 else f"{name} is not placed", subject)
