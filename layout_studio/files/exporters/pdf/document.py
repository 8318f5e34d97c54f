"""Puts the sheets together as a file."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter, QTransform

from layout_studio.core.score import Figure
from layout_studio.core.table import Table
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.pdf.arrangement import Sheet, drawing_sheets, sheet_for
from layout_studio.files.exporters.pdf.band import Legend, legend_of, paint_band
from layout_studio.files.exporters.pdf.drawing_sheet import paint_sheet
from layout_studio.files.exporters.pdf.numbering import Numbering
from layout_studio.files.exporters.pdf.paper import Paper
from layout_studio.files.exporters.pdf.pen import Pen, one_line
from layout_studio.files.exporters.pdf.scales import scale_text
from layout_studio.files.exporters.pdf.schedule import Block, paginated, paint_block

_PIXELS_PER_MILLIMETRE = 50


class _Page(NamedTuple):
    """`paint` fills the body; the rest is for the band."""

    paper: Paper
    paint: Callable[[], None]
    legend: Legend
    figures: list[Figure]
    scale: str
    note: str = ""


def written(content: ExportContent) -> bytes:
    pen = Pen(QPainter())
    pages = _pages(pen, content)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(one_line(content.title))
    writer.setCreator("Layout Studio")
    writer.setResolution(round(25.4 * _PIXELS_PER_MILLIMETRE))
    try:
        for number, page in enumerate(pages, 1):
            _start_page(writer, pen.painter, page.paper)
            page.paint()
            sheet = f"{number} of {len(pages)}"
            paint_band(
                pen, content, page.paper, page.legend, page.figures, page.scale, sheet, page.note
            )
    finally:
        pen.painter.end()
    return bytes(buffer.data().data())


def _pages(pen: Pen, content: ExportContent) -> list[_Page]:
    numbering, figures = Numbering(content), content.key_figures

    def drawn(sheet: Sheet, figures: list[Figure]) -> _Page:
        shown = [numbering.applied(panel.view.drawing, panel.zoom) for panel in sheet.panels]
        scale = scale_text(sheet.scale) if sheet.scale else "Not to scale"

        def paint() -> None:  # Only by now is it known whether any sheet has used numbers.
            paint_sheet(pen, content, sheet, shown, numbered=numbering.used)

        return _Page(sheet.paper, paint, legend_of(shown, content), figures, scale)

    pages = [drawn(sheet, figures) for sheet in drawing_sheets(content)]
    for appendix in content.appendices:
        plan = drawn(sheet_for(content, appendix.view), appendix.figures)
        tables = _schedule(pen, appendix.tables, plan.paper, appendix.figures)
        pages += [page._replace(note=appendix.note) for page in (plan, *tables)]
    return pages + _schedule(pen, numbering.tables(), pages[0].paper, figures)


def _schedule(pen: Pen, tables: list[Table], paper: Paper, figures: list[Figure]) -> list[_Page]:
    """It lies as the drawing does, unless turning the paper saves pages."""

    def paint(blocks: list[Block]) -> None:
        for block in blocks:
            paint_block(pen, block)

    papers = paper, Paper(paper.name, landscape=not paper.landscape)
    choices = ((one, paginated(pen, tables, one.body)) for one in papers)
    paper, pages = min(choices, key=lambda choice: len(choice[1]))
    return [_Page(paper, partial(paint, blocks), {}, figures, "–") for blocks in pages]


def _start_page(writer: QPdfWriter, painter: QPainter, paper: Paper) -> None:
    size = QPageSize(QSizeF(*sorted(paper.millimetres)), QPageSize.Unit.Millimeter)
    turn = (
        QPageLayout.Orientation.Landscape if paper.landscape else QPageLayout.Orientation.Portrait
    )
    writer.setPageLayout(QPageLayout(size, turn, QMarginsF()))
    if painter.isActive():
        writer.newPage()
    else:
        painter.begin(writer)
    zoom = paper.dot * _PIXELS_PER_MILLIMETRE
    painter.setTransform(QTransform.fromScale(zoom, zoom))
