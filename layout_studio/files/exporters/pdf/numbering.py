"""Numbers for the items that are too small on paper for their names."""

from dataclasses import replace

from layout_studio.core.drawing import Drawing, Labels, Mark, Role
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.table import Table
from layout_studio.files.exporters.content import ExportContent
from layout_studio.rendering.lettering import fitted_text, legible

SMALLEST_TEXT = 6.0
_SMALLEST_NAME = 7.0


def has_unlabelled_items(drawing: Drawing, zoom: float) -> bool:
    return any(
        fitted_text(legible(mark, zoom, SMALLEST_TEXT), zoom, _SMALLEST_NAME)[0].min()
        < SMALLEST_TEXT
        for mark in drawing
        if isinstance(mark, Labels) and mark.role is Role.ITEM
    )


class Numbering:
    """Names are numbered in the order of the schedule, unless they are numbers already."""

    def __init__(self, content: ExportContent) -> None:
        self._content = content
        names = dict.fromkeys(str(row[0]) for row in content.tables[0].rows)
        self._own = all(name.isdigit() for name in names)
        sign = "#" if any(name.isdigit() for name in names) else ""
        self._numbers = {
            name: name if self._own else f"{sign}{at}" for at, name in enumerate(names, 1)
        }
        self.used = False

    def applied(self, drawing: Drawing, zoom: float) -> Drawing:
        return Drawing([self._shortened(mark, zoom) for mark in drawing])

    def tables(self) -> list[Table]:
        """With a column of the numbers, if a drawing has used any."""
        return [self._keyed(table) if self.used else table for table in self._content.tables]

    def _shortened(self, mark: Mark, zoom: float) -> Mark:
        if not isinstance(mark, Labels) or not mark.refs:
            return mark
        if mark.shorter:  # It has short forms of its own.
            return legible(mark, zoom, SMALLEST_TEXT)
        texts, sizes = list(mark.texts), fitted_text(mark, zoom, _SMALLEST_NAME)[0].tolist()
        for at, ref in enumerate(mark.refs):
            if ref.group == PLACEMENTS and sizes[at] < _SMALLEST_NAME:
                number = self._numbers.get(self._content.layout.placements[ref.position].item)
                if number and len(number) < len(texts[at]):
                    texts[at] = number
                    self.used = not self._own
        return replace(mark, texts=texts)

    def _keyed(self, table: Table) -> Table:
        heading = self._content.tables[0].headers[0]
        if heading not in table.headers:
            return table
        at = table.headers.index(heading)
        rows = [(*row[:at], self._numbers.get(str(row[at]), ""), *row[at:]) for row in table.rows]
        if not any(row[at] for row in rows):
            return table
        return Table(table.title, (*table.headers[:at], "No.", *table.headers[at:]), rows)
