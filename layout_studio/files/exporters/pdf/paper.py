"""The parts of a sheet. Lengths are in dots, a fifth of a millimetre on all but large paper."""

from dataclasses import dataclass
from typing import NamedTuple

from layout_studio.files.exporters.content import PAPERS

PADDING = 15
BAND_HEIGHT = 160
_MARGIN = 50
_LARGEST_PLAIN_SHEET = 420  # Beyond A3, lines and letters grow with the paper, but more slowly.


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def inset(self, sides: float, top: float, bottom: float) -> "Box":
        return Box(self.x + sides, self.y + top, self.width - 2 * sides, self.height - top - bottom)

    def cells(self, columns: int, rows: int) -> list["Box"]:
        width, height = self.width / columns, self.height / rows
        return [
            Box(self.x + column * width, self.y + row * height, width, height)
            for row in range(rows)
            for column in range(columns)
        ]


@dataclass(frozen=True)
class Paper:
    name: str
    landscape: bool

    @property
    def millimetres(self) -> tuple[float, float]:
        short, long = sorted(PAPERS[self.name])
        return (long, short) if self.landscape else (short, long)

    @property
    def dot(self) -> float:
        """In millimetres."""
        return 0.2 * float(max(1, max(self.millimetres) / _LARGEST_PLAIN_SHEET) ** 0.5)

    @property
    def frame(self) -> Box:
        width, height = (side / self.dot for side in self.millimetres)
        return Box(0, 0, width, height).inset(_MARGIN, _MARGIN, _MARGIN)

    @property
    def band(self) -> Box:
        """The strip at the foot, for the legend, the key figures and the title block."""
        return self.frame.inset(0, self.frame.height - BAND_HEIGHT, 0)

    @property
    def body(self) -> Box:
        return self.frame.inset(PADDING, PADDING, BAND_HEIGHT + PADDING)
