"""The 3D view with its controls: standard views and a cut-away."""

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QOpenGLContext
from PySide6.QtWidgets import QHBoxLayout, QSlider, QVBoxLayout, QWidget

from layout_studio.core.drawing import Role
from layout_studio.core.ref import Ref
from layout_studio.core.solids import Scene
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.view3d.isometric_view import IsometricView
from layout_studio.gui.widgets.builders import filled, label, tool_button
from layout_studio.gui.widgets.theme import theme

if TYPE_CHECKING:
    from layout_studio.gui.view3d.gl_view import GlView

# Each with the camera's azimuth and elevation.
STANDARD_VIEWS = {"3D": (-58, 26), "Top": (-90, 90), "Front": (-90, 0), "End": (0, 0)}
SLIDER_STEPS = 1000


@cache
def opengl_works() -> bool:
    if QGuiApplication.platformName() in ("offscreen", "minimal"):
        return False
    context = QOpenGLContext()
    if not context.create() or context.format().majorVersion() < 2:
        return False
    try:
        import layout_studio.gui.view3d.gl_view  # noqa: F401
    except (ImportError, AttributeError, OSError):  # How PyOpenGL reports a missing library.
        return False
    return True


def slider(name: str, value: int, changed: Callable[[], object]) -> QSlider:
    made = QSlider(Qt.Orientation.Horizontal)
    made.setRange(0, SLIDER_STEPS)
    made.setSingleStep(10)
    made.setPageStep(100)
    made.setValue(value)
    made.setAccessibleName(name)
    made.setMinimumWidth(40)
    made.valueChanged.connect(lambda _: changed())
    return made


class ScenePanel(QWidget):
    """`scene_of` gives None for a problem that the panel is not meant for."""

    def __init__(self, document: Document, scene_of: Callable[[Analysis], Scene | None]) -> None:
        super().__init__()
        self._document, self._scene_of = document, scene_of
        self._scene = Scene()
        self._fitted_for: object = None
        self.view: GlView | IsometricView
        self.controls = filled(QHBoxLayout(), margin=2, spacing=2)
        if opengl_works():
            from layout_studio.gui.view3d import gl_view

            self.view = camera = gl_view.GlView()
            for name, angles in STANDARD_VIEWS.items():
                button = tool_button(name)
                button.clicked.connect(partial(camera.look_from, *angles))
                self.controls.addWidget(button)
        else:
            self.view = IsometricView()
        self.cut = slider("Cut away", SLIDER_STEPS, self._show)
        self.cut.setToolTip("Hides what stands above this height.")
        self.controls.addWidget(label(" Cut ", "faint"))
        self.controls.addWidget(self.cut, 1)
        filled(QVBoxLayout(self), self.view, self.controls, spacing=0).setStretch(0, 1)
        # Many changes in one turn of the event loop cost one new mesh.
        self._pending = QTimer(self, singleShot=True, interval=0)
        self._pending.timeout.connect(self._rebuild)
        self.view.picked.connect(self._select)
        document.replaced.connect(self._clear)
        document.opened.connect(self._uncut)
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self._show)
        theme().changed.connect(self._show)
        self.refresh()

    def refresh(self) -> None:
        self._pending.start()

    def fit(self) -> None:
        self._fitted_for = None
        self.refresh()

    def _clear(self) -> None:
        self._scene = Scene()
        self.view.show_scene(self._scene, (), ())
        if isinstance(self.view, IsometricView):
            self.view.forget_picture()

    def _uncut(self) -> None:
        self.cut.setValue(SLIDER_STEPS)

    def _rebuild(self) -> None:
        scene = self._scene_of(self._document.analysis)
        if scene is None:
            return
        hidden = self._document.hidden
        self._scene = scene.where(lambda solid: solid.ref not in hidden) if hidden else scene
        self._show()
        hulls = scene.where(lambda solid: solid.role is Role.AREA).extents.tolist()
        if hulls != self._fitted_for and not self._document.previewing:
            self._fitted_for = hulls
            self.view.fit()

    def _show(self) -> None:
        scene = self._scene
        if scene.solids and self.cut.value() < SLIDER_STEPS:
            floors, top = scene.extents[:, 0, 2], scene.extents[:, 1, 2].max()
            level = floors.min() + (top - floors.min()) * self.cut.value() / SLIDER_STEPS
            scene = Scene([solid for solid, z in zip(scene, floors, strict=True) if z <= level])
        self.view.show_scene(scene, self._document.analysis.culprits, self._document.highlighted)

    def _select(self, ref: Ref | None, adding: bool) -> None:
        clicked = {ref} if ref else set()
        self._document.select(self._document.selection ^ clicked if adding else clicked)
