"""PDF: drawing sheets at a true scale, and then the schedule."""

from layout_studio.files.exporters.content import ExportContent
from layout_studio.rendering.qt_start import start_qt_without_display


def encode(content: ExportContent) -> bytes:
    start_qt_without_display()
    from layout_studio.files.exporters.pdf.document import written

    return written(content)
