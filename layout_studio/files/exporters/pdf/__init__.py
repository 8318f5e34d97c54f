"""PDF: drawing sheets at a true scale, and then the schedule."""

from layout_studio.files.exporters.plan import Plan
from layout_studio.rendering.qt_start import start_qt_without_display


def encode(plan: Plan) -> bytes:
    start_qt_without_display()
    from layout_studio.files.exporters.pdf.document import written

    return written(plan)
