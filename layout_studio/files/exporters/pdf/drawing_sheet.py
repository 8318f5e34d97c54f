"""What a drawing sheet shows above its title block."""

from collections.abc import Sequence

import numpy as np

from layout_studio.core.dimensions import Dimension, main_dimensions
from layout_studio.core.drawing import Drawing
from layout_studio.core.units import Unit, format_length, format_number, round_step
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.pdf.arrangement import (
    SCALE_BAR_HEIGHT,
    TITLE_HEIGHT,
    WARNING_HEIGHT,
    Panel,
    Sheet,
    bounds_of,
    margin_of,
)
from layout_studio.files.exporters.pdf.numbering import SMALLEST_TEXT, has_unlabelled_items
from layout_studio.files.exporters.pdf.paper import Box
from layout_studio.files.exporters.pdf.pen import BODY, CAPTION, HEADING, Pen, one_line
from layout_studio.files.exporters.pdf.scales import scale_text
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.palette import LIGHT, mixed
from layout_studio.rendering.viewport import Viewport

_STAND_OFF = 22  # From a drawing to its dimension lines.
_TICK = 4
_SHORTEST_BAR = 150
_BAR_STEPS = 5


def paint_sheet(
    pen: Pen, content: ExportContent, sheet: Sheet, drawings: Sequence[Drawing], *, numbered: bool
) -> None:
    body = sheet.paper.body
    for index, warning in enumerate(content.warnings):
        strip = body._replace(y=body.y + index * WARNING_HEIGHT, height=WARNING_HEIGHT - 6)
        pen.fill(strip, mixed(LIGHT.danger, LIGHT.paper, 0.9))
        pen.outline(strip, 1.5, LIGHT.danger)
        pen.write_within(warning, strip.inset(10, 2, 2), HEADING._replace(colour=LIGHT.danger))
    for panel, drawing in zip(sheet.panels, drawings, strict=True):
        note = scale_text(sheet.scale) if sheet.scale and panel.view.to_scale else "not to scale"
        with pen.moved(panel.cell[:2]):
            _paint_panel(pen, content, panel, drawing, note)
    foot = body.inset(0, body.height - SCALE_BAR_HEIGHT, 0)
    if sheet.scale:
        zoom = next(panel.zoom for panel in sheet.panels if panel.view.to_scale)
        _paint_scale_bar(pen, foot, zoom, content.project.units)
        notes = ["Item numbers refer to the schedule."] if numbered else []
        if any(map(has_unlabelled_items, drawings, (panel.zoom for panel in sheet.panels))):
            notes.append("Some items are too small to label.")
        notes.append(f"True to scale on {sheet.paper.name} at 100%.")
        pen.write(" ".join(notes), (foot.right, foot.bottom), CAPTION, anchor=1)


def _paint_panel(
    pen: Pen, content: ExportContent, panel: Panel, drawing: Drawing, note: str
) -> None:
    """The view in the middle of its cell, and its title just above."""
    left, bottom, right, top = bounds_of(panel.view)
    middle = (left + right) / 2, (bottom + top + TITLE_HEIGHT / panel.zoom) / 2
    view = Viewport(middle, panel.zoom, panel.cell.width, panel.cell.height)
    pen.use(BODY)
    DrawingPainter(pen.painter, view, LIGHT, SMALLEST_TEXT).paint(drawing, content.score.culprits)
    if panel.view.to_scale and all(mark.layer != "Ruler" for mark in drawing):
        for dimension in main_dimensions(drawing, content.scenario.problem.dimensions):
            _paint_dimension(pen, dimension, view, drawing, content.project.units)

    tail = f"  ({note})"
    room = view.width - pen.width(tail, BODY) - 20
    title = pen.wrap(one_line(panel.view.title), HEADING, room, most=1)[0]
    end = (view.width + pen.width(title, HEADING) - pen.width(tail, BODY)) / 2
    y = view.to_screen((left, top))[1] - margin_of(panel.view) / 2 - 4
    pen.write(title, (end, y), HEADING, anchor=1)
    pen.write(tail, (end, y), BODY)


def _paint_dimension(
    pen: Pen, dimension: Dimension, view: Viewport, drawing: Drawing, unit: Unit
) -> None:
    """Its line runs clear of everything that is drawn on that side."""
    ends = view.to_screen([dimension.start, dimension.end])
    outwards = np.multiply(dimension.offset, (1, -1))
    corners = view.to_screen(np.reshape(drawing.bounds or (0,) * 4, (2, 2)))
    reach = ((corners - ends[0]) @ outwards).max() + _STAND_OFF
    marks = ends + outwards * reach
    pen.line(tuple(marks[0]), tuple(marks[1]))
    for end, mark in zip(ends, marks, strict=True):
        pen.line(tuple(end + outwards * _TICK), tuple(mark + outwards * _TICK), 0.5, LIGHT.faint)
        slash = np.array([_TICK, -_TICK])
        pen.line(tuple(mark - slash), tuple(mark + slash), 1.5)
    with pen.moved(tuple(marks.mean(axis=0)), angle=-90 if outwards[0] else 0):
        pen.write(format_length(dimension.length, unit), (0, -_TICK), BODY, anchor=0.5)


def _paint_scale_bar(pen: Pen, foot: Box, zoom: float, unit: Unit) -> None:
    step = round_step(_SHORTEST_BAR / zoom) / _BAR_STEPS
    bar = Box(foot.x + 5, foot.bottom - 6, _BAR_STEPS * step * zoom, 6)
    for cell in bar.cells(_BAR_STEPS, 1)[::2]:
        pen.fill(cell, LIGHT.ink)
    pen.outline(bar)
    style = CAPTION._replace(colour=LIGHT.ink)
    for index in range(_BAR_STEPS + 1):
        pen.write(format_number(index * step), (bar.x + index * step * zoom, bar.y - 4), style, 0.5)
    pen.write(unit, (bar.right + 8, bar.bottom), BODY)
