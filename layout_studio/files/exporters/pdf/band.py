"""The frame, and the strip at its foot: legend, key figures and title block."""

import math
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

import numpy as np
import shapely

from layout_studio.core.drawing import Disc, Drawing, Mark, Path, Region, Role, Segments
from layout_studio.core.score import Figure
from layout_studio.core.units import UNIT_NAMES
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.pdf.paper import Box, Paper
from layout_studio.files.exporters.pdf.pen import BODY, CAPTION, HEADING, STRONG, Pen, Type
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.palette import LIGHT, Style
from layout_studio.rendering.viewport import Viewport
from layout_studio.what_if.comparison import standing

_TITLE_BLOCK_WIDTH = 640
_TITLE_BLOCK_SHARE = 0.42
_LEGEND_SHARE = 0.45
_ROWS = 7
_NOTE_HEIGHT = 54
_COLUMN_WIDTH = 300
_SWATCH = Box(0, 0, 24, 11)

Sample = list[tuple[Mark, Style]]
Legend = dict[str, Sample]


def legend_of(drawings: Iterable[Drawing], content: ExportContent) -> Legend:
    """The first mark of each entry stands for it."""
    legend: Legend = {}
    for drawing in drawings:
        for mark in drawing.outlines():
            entry = mark.meaning or mark.layer
            if mark.role is not Role.GUIDE and entry not in legend:
                marks = _symbol_at(mark, drawing) if mark.role is Role.SYMBOL else [_swatch(mark)]
                legend[entry] = [(one, LIGHT.style(one)) for one in marks]
        for mark in drawing.only(content.score.culprits).outlines():
            legend.setdefault("Breaks a rule", [(_swatch(mark), LIGHT.violation)])
    return legend


def paint_band(
    pen: Pen,
    content: ExportContent,
    paper: Paper,
    legend: Legend,
    figures: list[Figure],
    scale: str,
    sheet: str,
    note: str,
) -> None:
    band = paper.band
    rest = band.width - min(_TITLE_BLOCK_WIDTH, _TITLE_BLOCK_SHARE * band.width)
    key = band._replace(width=rest * _LEGEND_SHARE if legend else 0)
    if legend:
        _paint_legend(pen, key, legend)
    middle = band._replace(x=key.right, width=rest - key.width)
    _paint_figures(pen, middle, content, figures)
    if note:  # It takes the last rows, so it suits a sheet with few figures.
        pen.write_within(note, middle.inset(10, middle.height - _NOTE_HEIGHT, 6), STRONG)
    block = band._replace(x=band.x + rest, width=band.width - rest)
    _paint_title_block(pen, block, content, {"Scale": scale, "Paper": paper.name, "Sheet": sheet})
    pen.line((band.x, band.y), (band.right, band.y), 1.8)
    pen.outline(paper.frame, 2.5)


def _paint_title_block(pen: Pen, block: Box, content: ExportContent, facts: dict[str, str]) -> None:
    status = STRONG._replace(colour=LIGHT.danger) if content.warnings else BODY
    verdict = standing(content.scenario, content.score)
    verdict = verdict[:1].upper() + verdict[1:]
    rows: list[list[tuple[str, str, Type]]] = [
        [("Project", content.project.name, HEADING)],
        [("Scenario", content.scenario.name, BODY), ("Status", verdict, status)],
        [
            ("Date", date.today().isoformat(), BODY),
            ("Units", UNIT_NAMES[content.project.units], BODY),
        ],
        [(name, text, STRONG) for name, text in facts.items()],
    ]
    for row, strip in zip(rows, block.cells(1, len(rows)), strict=True):
        for (name, text, style), cell in zip(row, strip.cells(len(row), 1), strict=True):
            pen.outline(cell)
            pen.write(name, (cell.x + 7, cell.y + 12), CAPTION)
            pen.write_within(text, cell.inset(7, 14, 2), style)
    pen.outline(block, 1.8)


def _paint_figures(pen: Pen, box: Box, content: ExportContent, figures: list[Figure]) -> None:
    figures = figures[: _ROWS * max(1, int(box.width / _COLUMN_WIDTH))]
    for figure, row in zip(figures, _rows(pen, box, "Key figures", len(figures)), strict=False):
        style = STRONG if figure is content.score.headline else BODY
        value = figure.text(content.project.units)
        room = row.width - pen.width(value, style) - 8
        pen.write_within(figure.label, row._replace(width=room), style)
        pen.write(value, (row.right, row.y + row.height / 2 + 4), style, anchor=1)


def _paint_legend(pen: Pen, box: Box, legend: Legend) -> None:
    rows = _rows(pen, box, "Legend", len(legend))
    for (name, sample), row in zip(legend.items(), rows, strict=False):
        with pen.moved((row.x, row.y + (row.height - _SWATCH.height) / 2)):
            _paint_sample(pen, sample)
        indent = _SWATCH.width + 8
        pen.write_within(name, row._replace(x=row.x + indent, width=row.width - indent), BODY)


def _paint_sample(pen: Pen, sample: Sample) -> None:
    first, _ = sample[0]
    view = Viewport((0, 0), 1, _SWATCH.width, _SWATCH.height).fitted(first.bounds, margin=0)
    artist = DrawingPainter(pen.painter, view, LIGHT)
    for mark, style in sample:
        artist.paint_mark(mark, replace(style, width=min(style.width, 2.5)))


def _symbol_at(first: Mark, drawing: Drawing) -> list[Mark]:
    """A symbol is known by its form, so it keeps that, with the marks that lie on its first."""
    place = shapely.box(*first.bounds)
    marks = (mark for mark in drawing if mark.layer == first.layer)
    return [mark for mark in marks if place.intersects(shapely.box(*mark.bounds))]


def _swatch(mark: Mark) -> Mark:
    x, y = _SWATCH.width / 2, _SWATCH.height / 2
    if isinstance(mark, Disc):
        return replace(mark, center=(0, 0), radius=y)
    if isinstance(mark, Path | Segments):
        return Path(np.array([(-x, 0), (x, 0)]), layer=mark.layer, role=mark.role, tone=mark.tone)
    ring = np.array([(-x, -y), (x, -y), (x, y), (-x, y)])
    return Region([ring], layer=mark.layer, role=mark.role, tone=mark.tone)


def _rows(pen: Pen, box: Box, title: str, count: int) -> list[Box]:
    """Rule and title a compartment. Gives the places of its entries, down and then across."""
    pen.outline(box)
    pen.write(title, (box.x + 10, box.y + 15), CAPTION)
    columns = max(1, math.ceil(count / _ROWS))
    inside = box._replace(width=min(box.width, columns * _COLUMN_WIDTH)).inset(0, 22, 6)
    return [
        row.inset(10, 0, 0) for column in inside.cells(columns, 1) for row in column.cells(1, _ROWS)
    ]
