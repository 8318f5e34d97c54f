"""Shares the views out among sheets, and chooses their scale and which way the paper lies."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from layout_studio.core.composite import Composite
from layout_studio.core.drawing import Role, View
from layout_studio.core.errors import InputError
from layout_studio.core.shapes import Bounds
from layout_studio.core.units import METRES
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.pdf.paper import Box, Paper
from layout_studio.files.exporters.pdf.scales import scale_text, standard_scale

TITLE_HEIGHT = 30
_DIMENSION_ROOM = 36
WARNING_HEIGHT = 44
SCALE_BAR_HEIGHT = 26
_SMALLEST_CELL = 500 * 380
_MOST_PICTURES = 24  # Of more containers than this, the isometric view is one overview.
_MOST_MIXED = 6
_WORTH_SHARING = 1.25  # How much smaller plans may get so that everything is on one sheet.
_WORTH_PORTRAIT = 1.4


class Panel(NamedTuple):
    """`zoom` is in dots per unit of the drawing."""

    view: View
    cell: Box
    zoom: float


class Sheet(NamedTuple):
    """It has no `scale` if none of its views is to scale."""

    paper: Paper
    panels: list[Panel]
    scale: float | None


class _Grid(NamedTuple):
    """`scale` is the largest, standard or not, at which each view fits a cell."""

    paper: Paper
    cells: list[Box]
    scale: float


def drawing_sheets(content: ExportContent) -> list[Sheet]:
    """All the views that are to scale have the same one."""
    views = [part for view in content.views for part in _parts(view)]
    plans = [view for view in views if view.to_scale]
    pictures = [view for view in views if not view.to_scale]
    if not plans:
        return _picture_sheets(content, pictures, None)
    grid = _grid_for_plans(content, plans)
    scale = content.scale or standard_scale(grid.scale)
    if pictures and len(views) <= min(_capacity(content), _MOST_MIXED):
        shared = _best_grid(content, plans, len(views))
        smaller = content.scale or standard_scale(shared.scale)
        if shared.scale <= smaller <= _WORTH_SHARING * scale:
            return list(_filled(content, shared, plans + pictures, smaller))
    return [*_filled(content, grid, plans, scale), *_picture_sheets(content, pictures, scale)]


def sheet_for(content: ExportContent, view: View) -> Sheet:
    """A view that is to scale, on a sheet of its own."""
    grid = _grid_for_plans(content, [view])
    return next(_filled(content, grid, [view], content.scale or standard_scale(grid.scale)))


def bounds_of(view: View) -> Bounds:
    assert view.drawing.bounds is not None
    return view.drawing.bounds


def margin_of(view: View) -> float:
    return _DIMENSION_ROOM if view.to_scale else _DIMENSION_ROOM / 2


def _parts(view: View) -> list[View]:
    if not isinstance(view.drawing, Composite):
        return [view]
    found = []
    for part in view.drawing.parts():
        if part.drawing.bounds:
            found.append(part)
        if not view.to_scale and len(found) > _MOST_PICTURES:
            return [view]
    return found


def _capacity(content: ExportContent) -> int:
    body = Paper(content.paper, landscape=True).body
    return max(2, int(body.width * body.height / _SMALLEST_CELL))


def _even_share(count: int, most: int) -> int:
    return math.ceil(count / math.ceil(count / most))


def _grid_for_plans(content: ExportContent, plans: Sequence[View]) -> _Grid:
    """The fullest grid that holds the scale asked for."""
    for count in range(_even_share(len(plans), _capacity(content)), 0, -1):
        grid = _best_grid(content, plans, count)
        if content.scale is None or grid.scale <= content.scale * (1 + 1e-9):
            return grid
    assert content.scale is not None
    raise InputError(
        f"At {scale_text(content.scale)} the drawing does not fit on {content.paper} paper. "
        f"The largest standard scale that fits is {scale_text(standard_scale(grid.scale))}."
    )


def _picture_sheets(
    content: ExportContent, pictures: Sequence[View], scale: float | None
) -> list[Sheet]:
    if not pictures:
        return []
    grid = _best_grid(content, pictures, _even_share(len(pictures), _capacity(content)))
    return [sheet._replace(scale=None) for sheet in _filled(content, grid, pictures, scale)]


def _best_grid(content: ExportContent, views: Sequence[View], count: int) -> _Grid:
    grids = []
    for paper in (Paper(content.paper, landscape=True), Paper(content.paper, landscape=False)):
        room = paper.body.inset(0, WARNING_HEIGHT * len(content.warnings), SCALE_BAR_HEIGHT)
        for columns in range(1, count + 1):
            cells = room.cells(columns, math.ceil(count / columns))
            zoom = min(_fitting_zoom(view, cells[0]) * _weight(view) for view in views)
            if zoom > 0:
                grids.append(_Grid(paper, cells, _full_size(content, paper) / zoom))

    def cost(grid: _Grid) -> tuple[bool, float, float]:
        measured = views[0].to_scale
        too_large = measured and content.scale is not None and grid.scale > content.scale
        ease = grid.scale * (1 if grid.paper.landscape else _WORTH_PORTRAIT)
        return too_large, standard_scale(grid.scale) if measured else 0, ease

    return min(grids, key=cost)


def _weight(view: View) -> float:
    """Pictures have no unit in common, so their sizes on paper are compared."""
    bounds = bounds_of(view)
    return 1 if view.to_scale else math.dist(bounds[:2], bounds[2:]) or 1


def _filled(
    content: ExportContent, grid: _Grid, views: Sequence[View], scale: float | None
) -> Iterator[Sheet]:
    true_zoom = _full_size(content, grid.paper) / scale if scale else math.inf
    for first in range(0, len(views), len(grid.cells)):
        panels = [
            Panel(view, cell, _zoom(view, cell, true_zoom))
            for view, cell in zip(views[first:], grid.cells, strict=False)
        ]
        yield Sheet(grid.paper, panels, scale)


def _zoom(view: View, cell: Box, true_zoom: float) -> float:
    """A picture fills its cell, but loose items are no larger than in the plans."""
    if view.to_scale:
        return true_zoom
    loose = all(mark.role is Role.ITEM for mark in view.drawing)
    return min(_fitting_zoom(view, cell), true_zoom if loose else math.inf)


def _full_size(content: ExportContent, paper: Paper) -> float:
    """The zoom of a drawing at 1:1."""
    return 1000 * METRES[content.project.units] / paper.dot


def _fitting_zoom(view: View, cell: Box) -> float:
    left, bottom, right, top = bounds_of(view)
    margin = margin_of(view)
    room = cell.inset(margin, margin + TITLE_HEIGHT, margin)
    sides = (room.width, right - left), (room.height, top - bottom)
    return min((length / extent for length, extent in sides if extent > 0), default=1)
