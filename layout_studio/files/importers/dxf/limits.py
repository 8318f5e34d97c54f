"""How much a drawing may hold. Each limit is tested before its memory is spent."""

import re
from collections.abc import Iterable

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats

MOST_MEGABYTES = 100
MOST_VALUES = 10_000_000
MOST_RECORDS = 1_000_000
MOST_DEPTH = 32
MOST_LINES = 250_000
MOST_VERTICES = 10_000_000

_RECORD = re.compile(rb"\n *0\n[A-Za-z_]")
_LINE = re.compile(rb"\n *0\n(?:LINE|ARC|CIRCLE|ELLIPSE|SPLINE|LWPOLYLINE|POLYLINE)\n")


class OverLimitError(Exception):
    """Raised where the file's name is not known."""

    def __init__(self, most: int, what: str) -> None:
        super().__init__(f"the limit of {most:,} {what}")

    def naming(self, file_name: str) -> InputError:
        return InputError(
            f"{file_name} has more than {self}. Save only the part that is needed as a new DXF."
        )


def check_values(text: bytes) -> None:
    """Each takes two lines."""
    _require(text.count(b"\n") // 2, MOST_VALUES, "values")


def check_records(text: bytes) -> None:
    """What can be counted in a file's text, since loading it takes minutes and gigabytes."""
    _require(sum(1 for _ in _RECORD.finditer(text)), MOST_RECORDS, "records")
    if (start := text.find(b"2\nENTITIES\n")) >= 0:  # Blocks count only where they are used.
        check_lines(sum(1 for _ in _LINE.finditer(text, start)))


def check_depth(levels: int) -> None:
    _require(levels, MOST_DEPTH, "levels of blocks within blocks")


def check_lines(count: int) -> None:
    _require(count, MOST_LINES, "lines and curves, counting copies of blocks")


def check_vertices(count: int) -> None:
    _require(count, MOST_VERTICES, "vertices, counting those along curves")


def gathered(pieces: Iterable[Floats]) -> list[Floats]:
    """For the pieces of one entity, which may be millions of arcs."""
    found, vertices = [], 0
    for piece in pieces:
        vertices += len(piece)
        check_vertices(vertices)
        found.append(piece)
    return found


def _require(count: int, most: int, what: str) -> None:
    if count > most:
        raise OverLimitError(most, what)
