"""The key to the stands' colours, and the mix of types against the wish."""

from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from layout_studio.core.drawing import Rectangles
from layout_studio.core.units import Measure
from layout_studio.editing.entries import entries
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import emptied, label, set_mood
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import theme
from layout_studio.kinds.fair.problem import FairProblem, StandType

_MOST_ROWS = 8
_NAME_WIDTH = 110

Row = tuple[int | None, str, str, str, bool]  # tone, name, count, wish, and whether that is missed


class MixReadout(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rows: list[Row] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 6, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if (rows := self._rows()) == self.rows:
            return
        self.rows = rows
        emptied(self._grid)
        shown = sorted(rows, key=lambda row: not row[4])[:_MOST_ROWS]  # Misses are never left out.
        for at, (tone, name, count, wish, missed) in enumerate(r for r in rows if r in shown):
            swatch, amount = label("" if tone is None else "■"), label(localised(count))
            swatch.setStyleSheet(f"color: {theme().palette.tone(tone or 0)}")
            set_mood(amount, "bad" if missed else "")
            short = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _NAME_WIDTH)
            self._grid.addWidget(swatch, at, 0)
            self._grid.addWidget(label(short, "faint"), at, 1)
            self._grid.addWidget(amount, at, 2, Qt.AlignmentFlag.AlignRight)
            self._grid.addWidget(
                label(localised(wish), "faint"), at, 3, Qt.AlignmentFlag.AlignRight
            )
        if len(rows) > _MOST_ROWS:
            self._grid.addWidget(
                label(f"and {len(rows) - _MOST_ROWS} more", "faint"), _MOST_ROWS, 1
            )

    def _rows(self) -> list[Row]:
        problem, analysis = self._document.problem, self._document.analysis
        stands = entries(self._document.scenario, "placements")
        if not isinstance(problem, FairProblem) or not stands:
            return []
        marks = {m.meaning: m for m in analysis.drawing if isinstance(m, Rectangles) and m.meaning}
        if problem.colouring != "type":
            return [(m.tone, name, f"{len(m.refs):,}", "", False) for name, m in marks.items()]
        counts = Counter(stand.type for stand in stands)
        faults = {ref for fault in analysis.faults for ref in fault.subjects[:1]}
        return [
            (
                marks[one.id].tone if one.id in marks else None,
                one.id,
                f"{counts[one.id]:,}" + _share(counts[one.id] / len(stands)) * bool(one.share),
                _wish(one),
                ("stand_types", at) in faults,
            )
            for at, one in enumerate(problem.stand_types)
        ]


def _share(share: float) -> str:
    return f" ({round(100 * share)}%)"


def _wish(one: StandType) -> str:
    if one.share is not None:
        return f"of {Measure.SHARE.text(one.share, 'm')}"
    if one.most is None:
        return f"≥ {one.least:,}" if one.least else ""
    return f"of {one.most:,}" if one.least == one.most else f"{one.least:,} to {one.most:,}"
