"""Sizes that stand in one cell, such as "120 × 80 × 100 cm"."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from layout_studio.core.columns import SIZE, words_of
from layout_studio.files.importers.grid import Cell, text_of
from layout_studio.files.importers.tables.headers import (
    SPLIT_OFF,
    Header,
    header_of,
    is_known_header,
)

_TIMES = re.compile(r" ?[xX×✕*\u0445] ?")  # The last is the Cyrillic letter.
_ORDER = re.compile(r"[^\W\dx_]+(?: ?[x×*] ?[^\W\dx_]+){1,2}")
_NUMBER_FIRST, _UNIT_LAST = re.compile(r"[.,]?\d"), re.compile(r"(.*\d) ?\(?([^\d\s()]+)\)?")
_LONGEST = 100
_USUAL_ORDER = "length", "width", "height"
_INITIALS = {"t": "depth", "p": "depth"}  # Tiefe, profondeur


def sides_in(cells: Iterable[Cell]) -> int:
    """How many sides these cells give, if any of them gives several; or else 0."""
    texts = (cell for cell in cells if isinstance(cell, str) and _TIMES.search(cell[:_LONGEST]))
    split = (sides_of(text, len(_USUAL_ORDER)) for text in texts)
    counts = (len(sides) for sides in split if all(map(_NUMBER_FIRST.match, sides)))
    return max((count for count in counts if count > 1), default=0)


@lru_cache(maxsize=4096)
def sides_of(text: str, most: int) -> tuple[str, ...]:
    """A unit after the last side holds for those that have none."""
    text, unit = text_of(text), ""
    if len(text) < _LONGEST and (parts := _UNIT_LAST.fullmatch(text)):
        text, unit = parts.groups()
    sides = _TIMES.split(text, most - 1)
    return tuple(f"{side} {unit}".strip() if side[-1:].isdecimal() else side for side in sides)


def side_headers(header: Header, count: int) -> list[Header]:
    """In the order that the header states, as "H x W x D" does, or else in the usual one.

    Unless the header speaks of a size, the sides go by no name, and wait to be chosen.
    """
    order, rest = _stated_order(header.text[:_LONGEST].casefold())
    texts = [f"{header.text} {number}".strip() for number in range(1, count + 1)]
    if not order and not _speaks_of_a_size(header):
        return [Header(text, unit=rest.unit) for text in texts]
    names = order if len(set(order)) >= count else _USUAL_ORDER  # The French write L x l x H.
    qualifiers = rest.qualifiers | {SPLIT_OFF}
    return [
        replace(header_of(name), text=text, unit=rest.unit, qualifiers=qualifiers)
        for text, name in zip(texts, names, strict=False)
    ]


def _speaks_of_a_size(header: Header) -> bool:
    words, names = words_of(header.text), SIZE.headers.split()
    return any(word.endswith(name) for word in (*words, "".join(words)) for name in names)


def _stated_order(text: str) -> tuple[list[str], Header]:
    """The names of the sides, and the header without them."""
    for found in _ORDER.finditer(text):
        names = [_INITIALS.get(name, name) for name in _TIMES.split(found[0])]
        if all(map(is_known_header, names)):
            return names, header_of(text.replace(found[0], "size"))
    return [], header_of(text)
