"""A sheet that shows a drawing and can be panned and zoomed."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from layout_studio.core.drawing import Drawing
from layout_studio.core.geometry import joint_bounds
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Bounds
from layout_studio.core.units import METRES, Unit
from layout_studio.gui.canvas.backdrop import RULER, paint_grid, paint_rulers
from layout_studio.gui.canvas.content import Content, ContentCache, Picture
from layout_studio.gui.canvas.picking import pick
from layout_studio.gui.widgets.theme import theme
from layout_studio.rendering.painter import DrawingPainter, Layer
from layout_studio.rendering.underlays import Underlays
from layout_studio.rendering.viewport import Viewport

_MARGIN = RULER + 10
_PICTURE_OPACITY = 0.55
_SETTLE_MILLISECONDS = 120
_EMPTY_METRES = (-5, -5, 65, 45)


class Surface(QWidget):
    """The wheel zooms at the pointer; the middle button, or Space with the left one, pans."""

    navigated = Signal(object)  # A Viewport

    def __init__(self) -> None:
        super().__init__()
        self.drawing = Drawing()
        self.culprits: Collection[Ref] = ()
        self.units: Unit = "m"
        self.underlays = Underlays()
        self.caption = ""
        self.to_scale = True
        self.measures_height = True
        self.viewport = Viewport((0, 0), 1, 1, 1)
        self.pans_with_left_button = False
        self._keep_fitted = True
        self._pan_from: QPointF | None = None
        self._content = ContentCache(self, self.content)
        self._sheet = QPixmap()
        self._sheet_shows: object = None
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._settling.timeout.connect(self.update)
        self.setMinimumSize(160, 120)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        theme().changed.connect(self.repaint_content)

    def show_drawing(self, drawing: Drawing, culprits: Collection[Ref], units: Unit) -> None:
        self.drawing, self.culprits, self.units = drawing, culprits, units
        self.repaint_content()

    def repaint_content(self) -> None:
        self._content.invalidate()
        self.update()

    def forget_picture(self) -> None:
        self._content.forget()
        self.update()

    def home_bounds(self) -> Bounds:
        left, bottom, right, top = (side / METRES[self.units] for side in _EMPTY_METRES)
        drawn = [self.drawing.bounds] if self.drawing.bounds else []
        return joint_bounds([*drawn, *self.underlays.picture_bounds]) or (left, bottom, right, top)

    def fit(self) -> None:
        """Show everything, also after the window is resized."""
        fitted = self.viewport.fitted(self.home_bounds(), _MARGIN)
        self.viewport = fitted.panned(RULER / 2, RULER / 2)
        self._keep_fitted = True
        self.repaint_content()
        self.navigated.emit(self.viewport)

    def keep_all_in_view(self) -> None:
        """Fit again if the drawing has outgrown the view, unless the user chose that view."""
        shown = self.viewport.bounds
        if self._keep_fitted and joint_bounds([shown, self.home_bounds()]) != shown:
            self.fit()

    def ref_at(self, at: QPointF, reach: float = 0) -> Ref | None:
        """The thing at a point of the screen, or within `reach` of it there."""
        view = self.viewport
        return pick(self.drawing, view.to_world(at.x(), at.y()), reach / view.scale, ground=False)

    def reveal(self, bounds: Bounds) -> None:
        """Bring a part of the drawing to the middle, large enough to see."""
        self.navigate(self.viewport.fitted(bounds, 0.38 * min(self.width(), self.height())))

    def zoom(self, factor: float) -> None:
        self.navigate(self.viewport.zoomed(factor, self.width() / 2, self.height() / 2))

    def follow(self, other: Viewport) -> None:
        """Look at the same place as another surface."""
        self.viewport = replace(self.viewport, center=other.center, scale=other.scale)
        self._keep_fitted = False
        self._settling.start()
        self.update()

    def navigate(self, viewport: Viewport) -> None:
        self.follow(viewport)
        self.navigated.emit(viewport)

    @property
    def up_to_date(self) -> bool:
        """Whether the picture has caught up with the drawing."""
        return self._content.up_to_date

    def content(self) -> Content:
        font, palette, layers = self.font(), theme().palette, self.layers()

        def paint(painter: QPainter, viewport: Viewport) -> None:
            painter.setFont(font)
            for layer in layers:
                layer(DrawingPainter(painter, viewport, palette))

        return paint

    def layers(self) -> list[Layer]:
        """What is shown now, from the back to the front."""
        drawing, culprits, clear = self.drawing, self.culprits, bool(self.underlays.source)
        return [
            partial(self.underlays.paint_pictures, _PICTURE_OPACITY if self.to_scale else 1),
            lambda artist: artist.paint(drawing, culprits, clear_areas=clear),
        ]

    def paint_foreground(self, artist: DrawingPainter) -> None:
        """Paint what changes too often to keep."""

    def paintEvent(self, event: QPaintEvent) -> None:
        picture = self._content.picture(self.viewport, navigating=self._settling.isActive())
        palette, ratio = theme().palette, self.devicePixelRatioF()
        shown = self.viewport, picture and picture.order, palette, ratio
        if shown != self._sheet_shows:
            self._sheet_shows = shown
            if self._sheet.size() != self.size() * ratio:
                self._sheet = QPixmap(self.size() * ratio)
            self._sheet.setDevicePixelRatio(ratio)
            self._paint_sheet(picture)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._sheet)
            if self.to_scale:
                painter.setClipRect(self.rect().adjusted(RULER * self.measures_height, RULER, 0, 0))
            self.paint_foreground(DrawingPainter(painter, self.viewport, palette))

    def _paint_sheet(self, picture: Picture | None) -> None:
        """All but the foreground. It is kept, so that moving the mouse costs next to nothing."""
        palette = theme().palette
        self._sheet.fill(QColor(palette.paper))
        with QPainter(self._sheet) as painter:
            painter.setFont(self.font())
            if self.to_scale:
                paint_grid(painter, self.viewport, palette)
            if picture:
                picture.show(painter, self.viewport)
            if self.to_scale:
                units = self.units if self.measures_height else None
                paint_rulers(painter, self.viewport, palette, units)
            painter.setPen(QColor(palette.faint))
            painter.drawText(QRectF(RULER + 8, RULER + 4, self.width(), 20), self.caption)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = replace(self.viewport, width=self.width(), height=self.height())
        if self._keep_fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        at = event.position()
        self.navigate(self.viewport.zoomed(1.0015 ** event.angleDelta().y(), at.x(), at.y()))

    @property
    def panning(self) -> bool:
        return self._pan_from is not None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        with_left = self.pans_with_left_button and event.button() == Qt.MouseButton.LeftButton
        if with_left or event.button() == Qt.MouseButton.MiddleButton:
            self._pan_from = event.position()
            self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None:
            step, self._pan_from = event.position() - self._pan_from, event.position()
            self.navigate(self.viewport.panned(step.x(), step.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pan_from = None
        self.unsetCursor()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.pans_with_left_button = True
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self.pans_with_left_button = False
