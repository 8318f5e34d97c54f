"""How large a label's text can be. Sizes are estimated, since readers' fonts differ."""

import unicodedata
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from layout_studio.core.drawing import Labels
from layout_studio.core.geometry import Bools, Floats

LINE_SPACING = 1.2
_FILL = 0.92
_WORTH_TURNING = 1.2


class Lettering(NamedTuple):
    """Each text's width and height at a font size of 1, and the sizes that fit at a scale of 1."""

    boxes: Floats
    level: Floats
    upright: Floats
    largest: float


_letterings: WeakKeyDictionary[Labels, Lettering] = WeakKeyDictionary()
_forms: WeakKeyDictionary[Labels, list[Labels]] = WeakKeyDictionary()


def lettering_of(labels: Labels) -> Lettering:
    if labels not in _letterings:
        boxes = np.array([_box(text) for text in labels.texts])
        level, upright = (
            _FILL * (room / boxes).min(axis=1) for room in (labels.room, labels.room[:, ::-1])
        )
        _letterings[labels] = Lettering(boxes, level, upright, max(level.max(), upright.max()))
    return _letterings[labels]


def legible(labels: Labels, scale: float, smallest: float) -> Labels:
    """With each text in its longest form that can be written at least this large."""
    if not labels.shorter:
        return labels
    if labels not in _forms:
        _forms[labels] = [
            replace(labels, texts=t, shorter=()) for t in (labels.texts, *labels.shorter)
        ]
    fits = np.array([fitted_text(form, scale, smallest)[0] >= smallest for form in _forms[labels]])
    fits[-1] = True
    forms = labels.texts, *labels.shorter
    texts = [forms[form][at] for at, form in enumerate(fits.argmax(axis=0).tolist())]
    return replace(labels, texts=texts, shorter=())


def fitted_text(labels: Labels, scale: float, largest: float) -> tuple[Floats, Bools]:
    """The font size at which each text stays in its room, and whether it must stand upright."""
    lettering = lettering_of(labels)
    level, upright = (
        np.minimum(scale * fit, largest) for fit in (lettering.level, lettering.upright)
    )
    turned = upright > _WORTH_TURNING * level
    return np.where(turned, upright, level), turned


@lru_cache(maxsize=16_384)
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
