"""Pictures in memory."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QColor, QImage, QImageReader, QPainter

from layout_studio.rendering.palette import Palette

MOST_MEGAPIXELS = 64


@contextmanager
def painted_image(
    width: float, height: float, palette: Palette, pixel_ratio: float
) -> Iterator[tuple[QImage, QPainter]]:
    """A sheet of the palette's paper, and a painter that is open on it."""
    image = QImage(
        round(width * pixel_ratio), round(height * pixel_ratio), QImage.Format.Format_RGB32
    )
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(QColor(palette.paper))
    painter = QPainter(image)
    try:
        yield image, painter
    finally:
        painter.end()


def decoded_image(data: bytes) -> QImage:
    """Upright as a camera meant it. It is null if the data are no picture, or too large a one."""
    buffer = QBuffer()
    buffer.setData(data)
    reader = QImageReader(buffer)
    size = reader.size()  # From the header alone
    if size.width() * size.height() > MOST_MEGAPIXELS * 1_000_000:
        return QImage()
    reader.setAutoTransform(True)
    return reader.read()


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
