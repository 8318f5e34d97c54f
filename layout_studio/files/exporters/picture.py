"""Where things go in a picture of a plan, whether it is made of vectors or pixels."""

import textwrap
from dataclasses import dataclass
from typing import NamedTuple, Self

from layout_studio.files.exporters.plan import Plan
from layout_studio.rendering.palette import LIGHT
from layout_studio.rendering.viewport import Viewport

_LONG_SIDE = 1600
_NARROWEST = 720
_MARGIN = 24


class CaptionLine(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    colour: str


@dataclass(frozen=True)
class Picture:
    """The drawing fills `viewport`, and the caption follows it down to `height`."""

    viewport: Viewport
    caption: list[CaptionLine]
    height: float

    @classmethod
    def of(cls, plan: Plan) -> Self:
        left, bottom, right, top = plan.bounds
        scale = _LONG_SIDE / (max(right - left, top - bottom) or 1)
        width = round(max((right - left) * scale, _NARROWEST)) + 2 * _MARGIN
        height = round((top - bottom) * scale) + 2 * _MARGIN
        viewport = Viewport(((left + right) / 2, (bottom + top) / 2), scale, width, height)

        paragraphs = [(plan.title, 18, LIGHT.ink), (plan.summary, 13, LIGHT.ink)]
        paragraphs += [(warning, 13, LIGHT.danger) for warning in plan.warnings]
        caption, y = [], float(height)
        for text, size, colour in paragraphs:
            for line in textwrap.wrap(text, int((width - 2 * _MARGIN) / (0.6 * size))):
                y += 1.5 * size
                caption.append(CaptionLine(line, _MARGIN, y, size, colour))
        return cls(viewport, caption, round(y) + _MARGIN)
