"""Puts the sheets together as a file."""

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter, QTransform

from layout_studio.core.table import Table
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.pdf.arrangement import drawing_sheets
from layout_studio.files.exporters.pdf.band import legend_of, paint_band
from layout_studio.files.exporters.pdf.drawing_sheet import paint_sheet
from layout_studio.files.exporters.pdf.numbering import Numbering
from layout_studio.files.exporters.pdf.paper import Paper
from layout_studio.files.exporters.pdf.pen import Pen, one_line
from layout_studio.files.exporters.pdf.scales import scale_text
from layout_studio.files.exporters.pdf.schedule import Block, paginated, paint_block

_PIXELS_PER_MILLIMETRE = 50


def written(content: ExportContent) -> bytes:
    sheets, numbering, pen = drawing_sheets(content), Numbering(content), Pen(QPainter())
    drawings = [
        [numbering.applied(panel.view.drawing, panel.zoom) for panel in sheet.panels]
        for sheet in sheets
    ]
    paper, schedule = _schedule(pen, numbering.tables(), sheets[0].paper)
    total = len(sheets) + len(schedule)

    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(one_line(content.title))
    writer.setCreator("Layout Studio")
    writer.setResolution(round(25.4 * _PIXELS_PER_MILLIMETRE))
    try:
        for number, (sheet, shown) in enumerate(zip(sheets, drawings, strict=True), 1):
            _start_page(writer, pen.painter, sheet.paper)
            paint_sheet(pen, content, sheet, shown, numbered=numbering.used)
            scale = scale_text(sheet.scale) if sheet.scale else "Not to scale"
            paint_band(
                pen, content, sheet.paper, legend_of(shown, content), scale, f"{number} of {total}"
            )
        for number, blocks in enumerate(schedule, len(sheets) + 1):
            _start_page(writer, pen.painter, paper)
            for block in blocks:
                paint_block(pen, block)
            paint_band(pen, content, paper, {}, "–", f"{number} of {total}")
    finally:
        pen.painter.end()
    return bytes(buffer.data().data())


def _schedule(pen: Pen, tables: list[Table], paper: Paper) -> tuple[Paper, list[list[Block]]]:
    """It lies as the drawing does, unless turning the paper saves pages."""
    papers = paper, Paper(paper.name, landscape=not paper.landscape)
    choices = ((one, paginated(pen, tables, one.body)) for one in papers)
    return min(choices, key=lambda choice: len(choice[1]))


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
