"""Asks what the columns of a table mean, and previews the entries."""

import re
import threading
from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from layout_studio.core.columns import KILOGRAMS, Sort
from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.units import UNIT_NAMES
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.tables.matching import Match, best_match
from layout_studio.files.importers.tables.numbers import DECIMAL_MARKS
from layout_studio.files.importers.tables.reading import Entries, read_entries
from layout_studio.files.importers.tables.records import Notation
from layout_studio.files.importers.tables.summary import summary
from layout_studio.gui.importing.dialog import ImportDialog
from layout_studio.gui.importing.table_preview import TablePreview
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.widgets.builders import filled, label, set_mood
from layout_studio.gui.widgets.numbers import localised
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Project, Scenario

MOST_CELLS_AT_ONCE = 5000  # A larger table is read in the background.
_AS_STATED = {"As the table says": None}

Reading = tuple[Entries, str] | InputError  # The entries with their summary, or why there are none


class TableDialog(ImportDialog):
    """Raises InputError if the table is empty, or the problem takes nothing from tables."""

    def __init__(
        self, parent: QWidget, grids: Grids, scenario: Scenario, role: str | None = None
    ) -> None:
        match = best_match(grids, scenario.problem, role)
        super().__init__(parent, grids.name)
        self._grids, self._problem, self._match = grids, scenario.problem, match
        forms = kind_of(self._problem).forms(self._problem)
        self.role = _choice({name.replace("_", " ").capitalize(): name for name in forms})
        self.role.setCurrentIndex(self.role.findData(match.role))
        self.sheet = _choice({name: name for name in grids.sheets})
        self.sheet.setCurrentIndex(self.sheet.findData(match.sheet))
        self.units = _choice(_AS_STATED | {n.capitalize(): u for u, n in UNIT_NAMES.items()})
        self.mass_units = _choice(_AS_STATED | {unit: unit for unit in KILOGRAMS})
        self.decimal = _choice(_AS_STATED | {n.capitalize(): m for n, m in DECIMAL_MARKS.items()})
        self.fold = QCheckBox("Fold identical rows into a quantity")
        self.columns: dict[str, QComboBox] = {}
        self.preview = TablePreview()
        self.verdict = label(style="heading", wrap=True)
        self.notes = QPlainTextEdit(readOnly=True, placeholderText="Nothing assumed or skipped.")
        self.notes.setMaximumHeight(110)
        self._form = QFormLayout()
        self._entries: Entries | None = None
        self._runner, self._turn = Runner(self), threading.Lock()
        self._task: Task | None = None
        self.finished.connect(self._forget_reading)
        self._arrange()
        for box in (self.role, self.sheet):
            box.currentIndexChanged.connect(self._match_again)
        for box in (self.units, self.mass_units, self.decimal):
            box.currentIndexChanged.connect(self._refresh)
        self.fold.toggled.connect(self._refresh)
        self._offer_columns()

    def added_to(self, project: Project, index: int) -> Project:
        assert self._entries is not None  # Or the button to confirm is off.
        return self._entries.added_to(project, index)

    def _arrange(self) -> None:
        self._form.setVerticalSpacing(4)
        self._form.addRow("Import as", self.role)
        self._form.addRow("Sheet", self.sheet)
        self._form.setRowVisible(self.sheet, self.sheet.count() > 1)
        self._form.addRow("Lengths in", self.units)
        self._form.addRow("Masses in", self.mass_units)
        self._form.addRow("Decimal mark", self.decimal)
        self._form.addRow(self.fold)
        self._form.addRow(label("Columns", "heading"))
        left = filled(QVBoxLayout(), self._form, None)
        right = filled(QVBoxLayout(), self.preview, self.verdict, self.notes)
        sides = filled(QHBoxLayout(), left, right, spacing=12)
        sides.setStretch(1, 1)
        filled(QVBoxLayout(self), sides, self.buttons, margin=12)

    def _match_again(self) -> None:
        role, sheet = self.role.currentData(), self.sheet.currentData()
        try:
            self._match = best_match(self._grids, self._problem, role, sheet)
        except InputError as error:
            self._forget_reading()
            self._refuse(error)
        else:
            self._offer_columns()

    def _offer_columns(self) -> None:
        match = self._match
        while self.columns:
            self._form.removeRow(self.columns.popitem()[1])
        options = {match.table.column_name(at): at for at in range(len(match.table.headers))}
        for one in () if match.matrix else match.form.fields:
            box = self.columns[one.name] = _choice({"None": None, **options})
            box.currentIndexChanged.connect(partial(self._choose_column, one.name))
            self._form.addRow(one.title, box)
        sorts = {one.sort for one in match.form.fields}
        self._form.setRowVisible(self.mass_units, Sort.MASS in sorts)
        self.fold.setEnabled("quantity" in match.form.entry_type.model_fields)
        self._refresh()

    def _choose_column(self, name: str, index: int) -> None:
        self._match = self._match.with_column(name, self.columns[name].itemData(index))
        self._refresh()

    def _refresh(self) -> None:
        for name, box in self.columns.items():
            with QSignalBlocker(box):
                box.setCurrentIndex(self._match.columns.get(name, -1) + 1)
        boxes = self.units, self.mass_units, self.decimal
        notation = Notation(*(box.currentData() for box in boxes))
        fold, table = self.fold.isChecked(), self._match.table
        read = partial(_reading, self._grids, self._match, self._problem, notation, fold)
        self._forget_reading()
        if len(table.rows) * len(table.headers) <= MOST_CELLS_AT_ONCE:
            self._show(read())
        else:
            self._read_in_background(read)

    def _read_in_background(self, read: Callable[[], Reading]) -> None:
        def work(task: Task) -> Reading | None:
            with self._turn:  # Of the choices that are made during one reading, the last is read.
                return None if task.cancelled else read()

        self.confirm.setEnabled(False)
        self.verdict.setText("Reading…")
        set_mood(self.verdict, "quiet")
        self._task = self._runner.start(Task(work, self._show, _raise))

    def _forget_reading(self) -> None:
        if self._task:
            self._task.cancel()

    def _show(self, reading: Reading) -> None:
        if isinstance(reading, InputError):
            self._refuse(reading)
            return
        entries, text = reading
        self._entries = entries
        self.preview.show_entries(entries, self._problem)
        self.verdict.setText(localised(f"{text}."))
        set_mood(self.verdict, "wary" if entries.units_assumed else "good")
        notes = _without_options("\n".join(entries.notes))
        headers = (header.text for header in self._match.table.headers)
        names = [self._grids.name, *headers, *re.findall(r'"[^"]*"', notes)]
        self.notes.setPlainText(localised(notes, names))
        self.confirm.setEnabled(True)

    def _refuse(self, error: InputError) -> None:
        self.preview.show_cells(self._grids.sheets[self.sheet.currentData()])
        self.verdict.setText(_without_options(str(error)))
        set_mood(self.verdict, "bad")
        self.notes.clear()
        self.confirm.setEnabled(False)


def _reading(
    grids: Grids, match: Match, problem: Problem, notation: Notation, fold: bool
) -> Reading:
    try:
        entries = read_entries(grids, match, problem, notation, fold=fold)
    except InputError as error:
        return error
    return entries, summary(entries, problem)


def _raise(error: Exception) -> None:
    """On the window's thread, where unexpected errors are shown and logged."""
    raise error


def _choice(options: Mapping[str, object]) -> QComboBox:
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(18)
    for text, value in options.items():
        box.addItem(text, value)
    return box


def _without_options(message: str) -> str:
    """Messages name the command line's option in brackets, which is of no use here."""
    return re.sub(r" \(--[^)]*\)", "", message)
