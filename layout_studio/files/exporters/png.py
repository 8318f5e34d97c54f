"""PNG: the drawing as the canvas paints it, under a caption."""

from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.picture import Picture
from layout_studio.rendering.qt_start import start_qt_without_display

_PIXELS_PER_POINT = 2


def encode(content: ExportContent) -> bytes:
    picture = Picture.of(content)
    start_qt_without_display()
    from layout_studio.rendering.images import painted_image, png_bytes
    from layout_studio.rendering.painter import DrawingPainter
    from layout_studio.rendering.palette import LIGHT

    with painted_image(picture.width, picture.height, LIGHT, _PIXELS_PER_POINT) as (image, painter):
        for drawing, view in picture.panels:
            artist = DrawingPainter(painter, view, LIGHT, smallest_text=4)
            artist.paint(drawing, content.score.culprits)
        for line in picture.caption:
            artist.write(line.text, (line.x, line.y), line.size, line.colour)
    return png_bytes(image)
