"""How large a label's text can be. Sizes are estimated, since readers' fonts differ."""

import unicodedata
from functools import lru_cache

import numpy as np

from layout_studio.core.drawing import Labels
from layout_studio.core.geometry import Bools, Floats

LINE_SPACING = 1.2
_FILL = 0.92
_WORTH_TURNING = 1.2


@lru_cache(maxsize=16)
def text_boxes(labels: Labels) -> Floats:
    """The width and height of each text at a font size of 1."""
    return np.array([_box(text) for text in labels.texts])


def fitted_text(labels: Labels, scale: float, largest: float) -> tuple[Floats, Bools]:
    """The font size at which each text stays in its room, and whether it must stand upright."""
    level, upright = (
        np.minimum(_FILL * scale * (room / text_boxes(labels)).min(axis=1), largest)
        for room in (labels.room, labels.room[:, ::-1])
    )
    turned = upright > _WORTH_TURNING * level
    return np.where(turned, upright, level), turned


def _box(text: str) -> tuple[float, float]:
    if text.isdigit():
        return 0.64 * max(len(text), 2), LINE_SPACING
    lines = text.split("\n")
    return max(0.6, *(sum(map(_advance, line)) for line in lines)), LINE_SPACING * len(lines)


def _advance(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "MWmw@%":
        return 1.0
    if character in " .,:;'!|ijlftrI()-":
        return 0.36
    return 0.72 if character.isupper() else 0.62
