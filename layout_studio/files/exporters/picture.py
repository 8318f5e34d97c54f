"""Where things go in a picture of a plan, whether it is made of vectors or pixels."""

import textwrap
from dataclasses import dataclass
from typing import NamedTuple, Self

from layout_studio.core.drawing import Drawing
from layout_studio.files.exporters.content import ExportContent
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
    """The plan's views one below the other, and then its caption. Each viewport spans it all."""

    panels: list[tuple[Drawing, Viewport]]
    caption: list[CaptionLine]
    width: int
    height: int

    @classmethod
    def of(cls, content: ExportContent) -> Self:
        views = content.views
        tallest = _LONG_SIDE / min(len(views), 2.5)
        boxes = [view.drawing.bounds or (0, 0, 1, 1) for view in views]
        scales = [1 / (max((r - x) / _LONG_SIDE, (t - y) / tallest) or 1) for x, y, r, t in boxes]
        widest = max((box[2] - box[0]) * scale for box, scale in zip(boxes, scales, strict=True))
        width = round(max(widest, _NARROWEST)) + 2 * _MARGIN

        caption, tops, y = [], [], 0.0
        for view, box, scale in zip(views, boxes, scales, strict=True):
            y += _MARGIN
            if len(views) > 1:
                caption.append(CaptionLine(view.title, _MARGIN, y + 10, 13, LIGHT.faint))
                y += _MARGIN
            tops.append(y)
            y += (box[3] - box[1]) * scale
        y += _MARGIN
        paragraphs = [(content.title, 18, LIGHT.ink), (content.summary, 13, LIGHT.ink)]
        for text, size, colour in paragraphs + [
            (text, 13, LIGHT.danger) for text in content.warnings
        ]:
            for line in textwrap.wrap(text, int((width - 2 * _MARGIN) / (0.6 * size))):
                y += 1.5 * size
                caption.append(CaptionLine(line, _MARGIN, y, size, colour))
        height = round(y) + _MARGIN
        panels = [
            (
                view.drawing,
                Viewport(((x + r) / 2, t - (height / 2 - top) / scale), scale, width, height),
            )
            for view, (x, _, r, t), scale, top in zip(views, boxes, scales, tops, strict=True)
        ]
        return cls(panels, caption, width, height)
