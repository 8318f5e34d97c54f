"""The stands of a plan, and what is written on them."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from layout_studio.core.drawing import Labels, Mark, Rectangles, Role, Segments
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.kinds.fair.drawing.colours import colours_of
from layout_studio.kinds.fair.drawing.label_room import label_rooms
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands

_LETTERS_KEPT = 200, 16, 9, 0  # Of a name, in its ever shorter forms. Fewer would say nothing.
_LINE_TO_LETTER = 1.9  # A line's height over a letter's width


def stand_marks(problem: FairProblem, layout: Layout) -> Iterator[Mark]:
    if not layout.placements:
        return
    stands = Stands.of(layout.placements)
    refs = [Ref(PLACEMENTS, index) for index in range(len(stands))]
    classes = defaultdict(list)
    for index, colour in enumerate(colours_of(problem, layout)):
        classes[colour].append(index)
    for (tone, meaning), members in sorted(classes.items()):
        yield Rectangles(
            stands.centers[members],
            stands.sizes[members],
            stands.angles[members],
            [refs[index] for index in members],
            layer="Stands",
            role=Role.ITEM,
            tone=tone,
            meaning=meaning,
        )
    yield Segments(stands.corners[:, 1:3], least_length=7, layer="Fronts", role=Role.FRONT)
    yield _labels(problem, layout, stands, refs)


def _labels(problem: FairProblem, layout: Layout, stands: Stands, refs: list[Ref]) -> Labels:
    columns = [zone.shape.bounds for zone in problem.zones if zone.column and zone.enabled]
    centers, room = label_rooms(stands, columns)
    numbers = [stand.item for stand in layout.placements]
    names = [stand.exhibitor or stand.label for stand in layout.placements]
    if not any(names):
        return Labels(numbers, centers, room, refs, layer="Labels", role=Role.ITEM)
    shapes = (room[:, 0] / room[:, 1]).round(1).tolist()
    texts, *shorter = (
        [_caption(*one, letters) for one in zip(numbers, names, shapes, strict=True)]
        for letters in _LETTERS_KEPT
    )
    return Labels(texts, centers, room, refs, shorter=shorter, layer="Labels", role=Role.ITEM)


@lru_cache(maxsize=65_536)
def _caption(number: str, name: str, width_to_height: float, letters: int) -> str:
    """The number above at most so many letters of the name, wrapped to suit the room's shape."""
    if not name or not letters:
        return number
    short = name if len(name) <= letters else f"{name[: letters - 1].rstrip()}…"
    width = math.ceil(math.sqrt(1.4 * len(short) * width_to_height * _LINE_TO_LETTER))
    longest_word = max(map(len, short.split()), default=1)
    return "\n".join([number, *textwrap.wrap(short, max(width, min(longest_word, 16)))])
