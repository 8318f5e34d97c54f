"""Light and dark looks, and icons that follow them."""

from dataclasses import asdict
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QAbstractButton, QApplication

from layout_studio.core.bundled import bundled
from layout_studio.gui.widgets.preferences import settings
from layout_studio.rendering.palette import DARK, LIGHT, Palette, mixed

MODES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}
_ICON_PROPERTY = "themeIcon"
# Fusion outlines its controls in a darker shade of the window, which is lost on a dark one.
_DARK_OUTLINES = """
QLineEdit { border: 1px solid $outline; border-radius: 2px; padding: 1px; background: $paper; }
QLineEdit:focus { border-color: $accent; }
QLineEdit:disabled { color: $faint; border-color: $rule; background: $panel; }
QAbstractSpinBox QLineEdit, QComboBox QLineEdit { border: none; padding: 0; }
QCheckBox::indicator:unchecked, QTableView::indicator:unchecked {
    border: 1px solid $faint; border-radius: 2px; background: $paper;
}
QCheckBox::indicator:unchecked:focus { border-color: $accent; }
QCheckBox::indicator:unchecked:disabled { border-color: $rule; }
QMenu { border: 1px solid $outline; }
QMenu::separator { height: 1px; margin: 3px 6px; background: $rule; }
QScrollBar { background: $panel; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $outline; border-radius: 4px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 24px; }
QScrollBar::handle:horizontal { min-width: 24px; }
QScrollBar::handle:hover { background: $faint; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QSlider::groove { height: 4px; border-radius: 2px; background: $outline; }
QSlider::handle { width: 12px; margin: -4px 0; border-radius: 6px; background: $faint; }
QSlider::handle:focus, QSlider::handle:hover { background: $accent; }
"""


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.palette = LIGHT
        self.icons_wait = False  # Their fonts are slow to load, so the first window does without.
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.apply)

    @property
    def mode(self) -> str:
        return str(settings().value("theme", "system"))

    def set_mode(self, mode: str) -> None:
        settings().setValue("theme", mode)
        self.apply()

    def apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self.mode == "dark" or (self.mode != "light" and system_is_dark)
        self.palette = DARK if dark else LIGHT
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.setPalette(_qt_palette(self.palette))
        application.setStyleSheet(_style_sheet(self.palette))
        self._renew_icons()
        self.changed.emit()

    def load_icons(self) -> None:
        self.icons_wait = False
        self._renew_icons()

    def _renew_icons(self) -> None:
        icon.cache_clear()
        for window in QApplication.topLevelWidgets():
            for holder in window.findChildren(QObject):
                name = holder.property(_ICON_PROPERTY)
                if name and isinstance(holder, QAction | QAbstractButton):
                    holder.setIcon(icon(name))


@cache
def theme() -> Theme:
    return Theme()


@cache
def icon(name: str) -> QIcon:
    """A Material Design icon. "name:accent" takes that colour of the palette, "name:#…" any."""
    if theme().icons_wait:
        blank = QPixmap(32, 32)
        blank.fill(Qt.GlobalColor.transparent)
        return QIcon(blank)
    import qtawesome

    glyph, _, colour = name.partition(":")
    palette = theme().palette
    made: QIcon = qtawesome.icon(
        f"mdi6.{glyph}",
        color=colour if colour.startswith("#") else getattr(palette, colour or "ink"),
        color_disabled=mixed(palette.faint, palette.panel, 0.5),
    )
    return made


def set_icon(holder: QAction | QAbstractButton, name: str) -> None:
    """Give an icon that changes with the theme."""
    holder.setProperty(_ICON_PROPERTY, name)
    holder.setIcon(icon(name))


def _style_sheet(palette: Palette) -> str:
    rules = (bundled("resources") / "style.qss").read_text(encoding="utf-8")
    return Template(rules + (_DARK_OUTLINES if palette.dark else "")).substitute(
        asdict(palette),
        tint=mixed(palette.accent, palette.panel, 0.82),
        outline=mixed(palette.rule, palette.faint, 0.25),
    )


def _qt_palette(palette: Palette) -> QPalette:
    role = QPalette.ColorRole
    result = QPalette(QColor(palette.panel))
    colours = {
        palette.paper: (role.Base, role.ToolTipBase),
        palette.ink: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        palette.faint: (role.PlaceholderText,),
        palette.accent: (role.Link, role.Accent),
        palette.rule: (role.Mid,),
        mixed(palette.paper, palette.panel, 0.5): (role.AlternateBase,),
        mixed(palette.accent, palette.paper, 0.7): (role.Highlight,),
    }
    for colour, roles in colours.items():
        for one in roles:
            result.setColor(one, QColor(colour))
    result.setColor(role.HighlightedText, QColor(palette.ink))
    dimmed = QColor(mixed(palette.faint, palette.panel, 0.35))
    for one in (role.WindowText, role.Text, role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, one, dimmed)
    return result
