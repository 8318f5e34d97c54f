"""A scene in pyqtgraph's OpenGL view: one mesh for all bodies and one for all hulls."""

from collections.abc import Collection

import numpy as np
from OpenGL import GL
from pyqtgraph import Vector, opengl
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QResizeEvent, QVector3D

from layout_studio.core.drawing import Role
from layout_studio.core.geometry import Floats
from layout_studio.core.ref import Ref
from layout_studio.core.solids import Scene, Solid, face_shades
from layout_studio.gui.widgets.theme import theme

_FIELD_OF_VIEW = 25
# Faces give way a little, so that their edges show.
_SOLID = {
    GL.GL_DEPTH_TEST: True,
    GL.GL_BLEND: False,
    GL.GL_CULL_FACE: True,
    GL.GL_POLYGON_OFFSET_FILL: True,
    "glPolygonOffset": (1, 1),
    "glCullFace": (GL.GL_BACK,),
}
# Only a hull's far walls are tinted, so that nothing dims what is inside.
_HULL = _SOLID | {
    GL.GL_BLEND: True,
    "glPolygonOffset": (3, 3),
    "glCullFace": (GL.GL_FRONT,),
    "glBlendFuncSeparate": (GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE),
}


class GlView(opengl.GLViewWidget):  # type: ignore[misc]
    """Drag to orbit, with the middle button or Ctrl to pan; the wheel zooms."""

    picked = Signal(object, bool)  # A Ref or None, and whether Shift was held

    def __init__(self) -> None:
        super().__init__()
        self.scene = Scene()
        self._pressed_at = QPointF()
        self._keep_fitted = True
        self._bodies = opengl.GLMeshItem(smooth=False, computeNormals=False, glOptions=_SOLID)
        self._edges = opengl.GLLinePlotItem(mode="lines", glOptions="opaque")
        self._hulls = opengl.GLMeshItem(smooth=False, computeNormals=False, glOptions=_HULL)
        for depth, item in enumerate((self._bodies, self._edges, self._hulls)):
            item.setDepthValue(depth)
            item.hide()
            self.addItem(item)
        surface = self.format()
        surface.setSamples(4)
        surface.setDepthBufferSize(24)
        self.setFormat(surface)
        self.setMinimumSize(160, 120)
        self.opts.update(fov=_FIELD_OF_VIEW, azimuth=-58, elevation=26)

    def show_scene(
        self, scene: Scene, culprits: Collection[Ref], selected: Collection[Ref]
    ) -> None:
        palette = theme().palette

        def colour(solid: Solid) -> str:
            if solid.ref in culprits:
                return palette.danger
            return (
                palette.accent
                if solid.ref in selected
                else palette.solid_colour(solid.role, solid.tone)
            )

        self.scene = scene
        self.setBackgroundColor(palette.paper)
        names = [colour(solid) for solid in scene]
        known = {name: np.array(QColor(name).getRgbF()) for name in {*names, palette.faint}}
        colours = np.array([known[name] for name in names]).reshape(-1, 4)
        is_hull = np.array([solid.role is Role.AREA for solid in scene], dtype=np.bool_)
        triangles, owners = scene.triangles
        faces = colours[owners]
        normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        faces[:, :3] *= 1 - face_shades(normals)[:, None]
        faces[is_hull[owners], 3] = 0.16
        for item, members in ((self._bodies, ~is_hull[owners]), (self._hulls, is_hull[owners])):
            item.setVisible(bool(members.any()))
            if members.any():
                item.setMeshData(
                    vertexes=triangles[members].astype(np.float32),
                    vertexColors=faces[members, None].repeat(3, axis=1).astype(np.float32),
                )
        ends, owners = scene.edges
        lines = np.where(is_hull[:, None], known[palette.faint], colours * (0.42, 0.42, 0.42, 1))
        self._edges.setVisible(bool(len(ends)))
        self._edges.setData(pos=ends.reshape(-1, 3), color=lines[owners].repeat(2, axis=0))
        self.update()

    def look_from(self, azimuth: float, elevation: float) -> None:
        self.opts.update(azimuth=azimuth, elevation=elevation)
        self.fit()

    def fit(self) -> None:
        self._keep_fitted = True
        if not self.scene.solids:
            return
        low, high = self.scene.extents[:, 0].min(axis=0), self.scene.extents[:, 1].max(axis=0)
        self.opts["center"] = Vector(*(low + high) / 2)
        turn = np.array(self.viewMatrix().data()).reshape(4, 4)[:3, :3]
        corners = (
            np.array(np.meshgrid(*zip(low, high, strict=True))).reshape(3, -1).T - (low + high) / 2
        ) @ turn
        slopes = np.tan(np.radians(_FIELD_OF_VIEW / 2)) * np.array(
            [1, self.height() / self.width()]
        )
        distances = 1.08 * (np.abs(corners[:, :2]) / slopes).max(axis=1) + corners[:, 2]
        self.setCameraPosition(distance=float(distances.max()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._keep_fitted:
            self.fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._keep_fitted = False
        if event.buttons() == Qt.MouseButton.MiddleButton:
            step, self.mousePos = event.position() - self.mousePos, event.position()  # type: ignore[has-type]
            self.pan(step.x(), step.y(), 0, relative="view")
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = (event.position() - self._pressed_at).manhattanLength() < 4
        if clicked and event.button() == Qt.MouseButton.LeftButton:
            adding = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.picked.emit(self.ref_at(event.position()), adding)

    def ref_at(self, at: QPointF) -> Ref | None:
        area = 0, 0, self.width(), self.height()
        to_world, _ = (self.projectionMatrix(area, area) * self.viewMatrix()).inverted()
        ahead = to_world.map(QVector3D(2 * at.x() / area[2] - 1, 1 - 2 * at.y() / area[3], 0.99))
        eye = np.array(self.cameraPosition().toTuple())
        bodies = self.scene.where(lambda solid: solid.role is not Role.AREA and bool(solid.ref))
        triangles, owners = bodies.triangles
        distances = _ray_distances(eye, np.array(ahead.toTuple()) - eye, triangles)
        hit = len(distances) and np.isfinite(distances.min())
        return bodies.solids[owners[distances.argmin()]].ref if hit else None


def _ray_distances(origin: Floats, heading: Floats, triangles: Floats) -> Floats:
    """Along the ray to each triangle, or infinity, by Möller and Trumbore's test."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    offset, normal = origin - triangles[:, 0], np.cross(heading, second)
    across = np.cross(offset, first)
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = 1 / (first * normal).sum(axis=1)
        u, v = (offset * normal).sum(axis=1) * scale, across @ heading * scale
        distances = (second * across).sum(axis=1) * scale
        return np.where((u >= 0) & (v >= 0) & (u + v <= 1) & (distances > 0), distances, np.inf)
