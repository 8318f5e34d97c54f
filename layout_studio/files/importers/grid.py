"""What a table file holds, before its columns have a meaning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

Cell = str | float | bool | None


@dataclass(frozen=True)
class Grids:
    """Each sheet's rows, from A1 on, so that a message can name a cell as the user sees it."""

    name: str
    sheets: Mapping[str, Sequence[Sequence[Cell]]]
    notes: Sequence[str] = field(default_factory=list)
