"""Asks for the paper and the scale of a drawing sheet."""

import re
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from layout_studio.files.exporters.content import PAPERS
from layout_studio.gui.widgets.builders import label, set_mood
from layout_studio.gui.widgets.numbers import decimal_mark
from layout_studio.gui.widgets.preferences import settings

_FITTING = "Largest that fits"
_USUAL = 1, 2, 5, 10, 20, 25, 50, 100, 125, 150, 200, 250, 300, 400, 500, 750, 1000, 2000, 5000
_NUMBER = r"\s*(\d{1,9}(?:\.\d{1,9})?)\s*"
_RATIO = re.compile(f"(?:{_NUMBER}:)?{_NUMBER}")


def ask_sheet_options(
    parent: QWidget, then: Callable[..., object], *, priced: bool = False
) -> None:
    """Returns at once. Unless the user cancels, `then` is called with the options of `export`."""
    dialog = SheetOptionsDialog(parent, priced=priced)
    dialog.accepted.connect(lambda: then(**dialog.options()))
    dialog.open()


class SheetOptionsDialog(QDialog):
    def __init__(self, parent: QWidget, *, priced: bool = False) -> None:
        super().__init__(parent)
        self.setWindowTitle("Drawing sheet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.paper, self.scale = QComboBox(), QComboBox(editable=True)
        self.paper.addItems(list(PAPERS))
        self.paper.setCurrentText(str(settings().value("sheet/paper", "A3")))
        self.scale.addItems([_FITTING, "5:1", "2:1", *(f"1:{n}" for n in _USUAL)])
        self._hint = label("Choose a scale, or type one such as 1:75.")
        self.no_prices = QCheckBox("&Leave out prices and revenue")
        choices = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(choices.Ok)

        form = QFormLayout(self)
        form.addRow("&Paper", self.paper)
        form.addRow("&Scale", self.scale)
        form.addRow(self._hint)
        form.addRow(self.no_prices)
        form.setRowVisible(self.no_prices, priced)
        form.addRow(buttons)
        self.scale.currentTextChanged.connect(self._check)
        self.scale.setCurrentText(str(settings().value("sheet/scale", _FITTING)))
        self.accepted.connect(self._remember)

    def options(self) -> dict[str, object]:
        prices = {"prices": False} if self.no_prices.isChecked() else {}
        return {
            "paper": self.paper.currentText(),
            "scale": _ratio(self.scale.currentText()),
            **prices,
        }

    def _check(self, text: str) -> None:
        readable = text == _FITTING or _ratio(text) is not None
        self.ok.setEnabled(readable)
        set_mood(self._hint, "quiet" if readable else "bad")

    def _remember(self) -> None:
        settings().setValue("sheet/paper", self.paper.currentText())
        settings().setValue("sheet/scale", self.scale.currentText())


def _ratio(text: str) -> float | None:
    """The N of 1:N, from text such as "1:50", "50" or "2:1"."""
    if not (match := _RATIO.fullmatch(text.replace(decimal_mark(), "."))):
        return None
    on_paper, real = float(match[1] or 1), float(match[2])
    return real / on_paper if on_paper and real else None
