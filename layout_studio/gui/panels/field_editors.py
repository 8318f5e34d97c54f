"""The widgets of the properties panel: one for each format of field."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QWidget

from layout_studio.core.problem import Problem
from layout_studio.gui.kit.fields import Check, Choice, Field, Number
from layout_studio.gui.widgets.builders import filled, label, tooltip
from layout_studio.gui.widgets.line_edit import LineEdit

# It gets a function that gives the new value, so that it can catch the errors of reading it.
Commit = Callable[[Callable[[], Any]], None]


class FieldEditor(QWidget):
    """Shows one field of one or more owners. Where their values differ it is blank."""

    def __init__(self, field: Field, control: QWidget, *beside: QWidget) -> None:
        super().__init__()
        self.field = field
        self.control = control
        filled(QHBoxLayout(self), control, *beside, spacing=4)
        self.setFocusProxy(control)
        self.setToolTip(tooltip(field.tip))
        self.setEnabled(field.put is not None)
        control.setAccessibleName(field.label)

    def show_values(self, values: Sequence[Any], problem: Problem) -> None:
        raise NotImplementedError


class TextEditor(FieldEditor):
    def __init__(self, field: Field, commit: Commit) -> None:
        self._line, self._suffix = LineEdit(), label(style="faint")
        super().__init__(field, self._line, self._suffix)
        self._commit = commit
        self._problem: Problem | None = None
        self._text = ""
        self._suffix.setMinimumWidth(self.fontMetrics().horizontalAdvance("kg·m² "))
        self._line.editingFinished.connect(self._on_finished)

    def show_values(self, values: Sequence[Any], problem: Problem) -> None:
        self._problem = problem
        form = self.field.format
        texts = {form.show(value, problem) for value in values}
        self._suffix.setText(form.suffix(problem))
        blank = form.blank if isinstance(form, Number) else ""
        self._line.setPlaceholderText("several" if len(texts) > 1 else blank)
        self._text = texts.pop() if len(texts) == 1 else ""
        typing = self._line.isModified()
        if not typing and self._text != self._line.text():
            self._line.setText(self._text)
            if not self._line.hasFocus():
                self._line.home(False)  # A long name shows its start.

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._line.isModified():
            self._line.setText(self._text)
        else:
            super().keyPressEvent(event)

    def _on_finished(self) -> None:
        if self._line.isModified() and (problem := self._problem):
            self._line.setText(self._line.text())  # It counts as unmodified, with nothing to undo.
            self._commit(lambda: self.field.format.read(self._line.text(), problem))


class CheckEditor(FieldEditor):
    def __init__(self, field: Field, commit: Commit) -> None:
        self._box = QCheckBox()
        super().__init__(field, self._box)
        self._box.clicked.connect(lambda: commit(self._box.isChecked))

    def show_values(self, values: Sequence[Any], problem: Problem) -> None:
        mixed = any(values) and not all(values)
        self._box.setTristate(mixed)
        whole = Qt.CheckState.Checked if all(values) else Qt.CheckState.Unchecked
        self._box.setCheckState(Qt.CheckState.PartiallyChecked if mixed else whole)


class _SteadyComboBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the panel, and must not change the problem on its way."""
        event.ignore()


class ChoiceEditor(FieldEditor):
    def __init__(self, field: Field, commit: Commit) -> None:
        self._box = _SteadyComboBox()
        super().__init__(field, self._box)
        self._options: dict[Any, str] = {}
        self._box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._box.activated.connect(lambda index: commit(lambda: list(self._options)[index]))

    def show_values(self, values: Sequence[Any], problem: Problem) -> None:
        assert isinstance(self.field.format, Choice)
        if (options := dict(self.field.format.options(problem))) != self._options:
            self._options = options
            self._box.clear()
            self._box.addItems(list(options.values()))
        agreed = len(set(values)) == 1 and values[0] in options
        self._box.setCurrentIndex(list(options).index(values[0]) if agreed else -1)


def editor_for(field: Field, commit: Commit) -> FieldEditor:
    if isinstance(field.format, Check):
        return CheckEditor(field, commit)
    return (ChoiceEditor if isinstance(field.format, Choice) else TextEditor)(field, commit)
