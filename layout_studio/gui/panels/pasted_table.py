"""Tells cells that bring their own headers from plain values."""

from PySide6.QtWidgets import QApplication

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.files.importers.csv_table import from_text
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.tables.matching import best_match


def table_on_clipboard(problem: Problem, role: str | None = None) -> Grids | None:
    """The clipboard's cells, if they have headers that suit the list `role`, or any list."""
    try:
        grids = from_text("pasted cells", QApplication.clipboard().text())
        return grids if best_match(grids, problem, role).is_evident else None
    except InputError:
        return None
