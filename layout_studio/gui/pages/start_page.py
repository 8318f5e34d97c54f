"""The first page: new projects, samples and recent files."""

from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QIcon, QImage, QPixmap, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from layout_studio.core.bundled import bundled
from layout_studio.core.isometric import isometric
from layout_studio.core.layout import Layout
from layout_studio.files.project_file import SUFFIX, load, name_from
from layout_studio.gui.widgets.builders import (
    emptied,
    filled,
    label,
    tool_button,
    tooltip,
    without_mnemonic,
)
from layout_studio.gui.widgets.preferences import recent_files
from layout_studio.gui.widgets.theme import theme
from layout_studio.kinds.registry import PRESETS, kind_of
from layout_studio.rendering.images import painted_image
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.palette import Palette
from layout_studio.rendering.viewport import Viewport

_THUMBNAIL = QSize(196, 104)
_SAMPLE_COLUMNS = 4


def sample_paths() -> list[Path]:
    return sorted(bundled("sample_projects").glob(f"*{SUFFIX}"))


class StartPage(QScrollArea):
    preset_chosen = Signal(object)  # A Preset
    file_chosen = Signal(object)  # A Path
    browse = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[str, QToolButton] = {}
        self._recent = filled(QVBoxLayout(), spacing=0)
        self._samples = {path: self._sample_card(path) for path in sample_paths()}
        self._unpainted: list[Path] = []
        self._painter = QTimer(self, interval=0)
        self._painter.timeout.connect(self._paint_next_sample)

        presets = []
        for preset in PRESETS.values():
            presets.append(self._line(preset.title, f"{preset.icon}:accent", preset.summary))
            presets[-1].clicked.connect(partial(self.preset_chosen.emit, preset))
        browse = self._line("Open a project…", "folder-open-outline:accent", "")
        browse.clicked.connect(self.browse)
        left = [label("New", "heading"), *presets, label("Open", "heading"), browse]
        cards = QGridLayout()
        cards.setSpacing(10)
        for index, card in enumerate(self._samples.values()):
            cards.addWidget(card, *divmod(index, _SAMPLE_COLUMNS))
        columns = filled(
            QHBoxLayout(),
            filled(QVBoxLayout(), *left, self._recent, None, spacing=2),
            filled(QVBoxLayout(), label("Samples", "heading"), cards, None),
            spacing=44,
        )
        motto = label("Draw the space and what goes in it. The best layout follows.", "faint")
        content = filled(QVBoxLayout(), label("Layout Studio", "title"), motto, columns, None)
        page = QWidget()
        filled(QHBoxLayout(page), None, content, None, margin=24)
        self.setWidget(page)
        self.setWidgetResizable(True)
        theme().changed.connect(self._paint_samples)

    def showEvent(self, event: QShowEvent) -> None:
        emptied(self._recent)
        for path in recent_files():
            name = self.fontMetrics().elidedText(name_from(path), Qt.TextElideMode.ElideMiddle, 190)
            line = self._line(name, "history:faint", str(path))
            line.clicked.connect(partial(self.file_chosen.emit, path))
            self._recent.addWidget(line)
        if any(card.icon().isNull() for card in self._samples.values()):
            self._paint_samples()

    def _line(self, text: str, icon: str, tip: str) -> QToolButton:
        button = tool_button(f" {without_mnemonic(text)}", icon)
        button.setIconSize(QSize(22, 22))
        button.setToolTip(tooltip(tip))
        button.setMinimumWidth(220)
        self.buttons[text] = button
        return button

    def _sample_card(self, path: Path) -> QToolButton:
        card = tool_button(style="card")
        card.setIconSize(_THUMBNAIL)
        card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        card.setFixedSize(_THUMBNAIL + QSize(20, 30 + self.fontMetrics().height()))
        card.clicked.connect(partial(self.file_chosen.emit, path))
        self.buttons[name_from(path)] = card
        return card

    def _paint_samples(self) -> None:
        """One at a time, so that the window is usable at once."""
        self._unpainted = list(self._samples)
        self._painter.start()

    def _paint_next_sample(self) -> None:
        if not self._unpainted or not self.isVisible():
            self._painter.stop()
            for path in self._unpainted:
                self._samples[path].setIcon(QIcon())
            return
        path = self._unpainted.pop(0)
        name, image = _name_and_thumbnail(path, theme().palette)
        self._samples[path].setIcon(QIcon(QPixmap.fromImage(image)))
        self._samples[path].setText(without_mnemonic(name))


@cache
def _name_and_thumbnail(sample: Path, palette: Palette) -> tuple[str, QImage]:
    project = load(sample)
    problem, layout = project.scenarios[0].problem, project.scenarios[0].layout or Layout()
    kind = kind_of(problem)
    scene = kind.scene(problem, layout) if kind.scene else None
    drawing = isometric(scene) if scene else kind.draw(problem, layout)
    width, height = _THUMBNAIL.width(), _THUMBNAIL.height()
    view = Viewport((0, 0), 1, width, height).fitted(drawing.bounds or (0, 0, 1, 1), 3)
    with painted_image(width, height, palette, 2) as (image, painter):
        DrawingPainter(painter, view, palette, smallest_text=100).paint(drawing)
    return project.name, image
