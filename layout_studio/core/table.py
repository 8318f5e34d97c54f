"""Schedules: a layout as rows for a spreadsheet."""

from dataclasses import dataclass

Cell = str | float


@dataclass(frozen=True)
class Table:
    """Text cells are users' words and must stay text in every output."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[Cell, ...]]
