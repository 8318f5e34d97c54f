"""The few links that cost most. Clicking one selects it."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from layout_studio.core.geometry import Floats
from layout_studio.core.ref import Ref
from layout_studio.core.units import format_number
from layout_studio.editing.entries import entries
from layout_studio.gui.kit.links import describe_pair
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import filled, label
from layout_studio.gui.widgets.numbers import localised

_LISTED = 3


class CostliestLinks(QWidget):
    """`costs` gives each link's cost in a layout."""

    def __init__(self, document: Document, costs: Callable[[Analysis], Floats]) -> None:
        super().__init__()
        self._document, self._costs = document, costs
        self._kind = document.problem.kind
        self._ranking: list[int] = []
        self.list = QTreeWidget(columnCount=2)
        self.list.setObjectName("outline")
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        for chosen in (self.list.clicked, self.list.activated):
            chosen.connect(lambda at: document.select([Ref("links", self._ranking[at.row()])]))
        self._heading = label("Costliest links", "heading")
        filled(QVBoxLayout(self), self._heading, self.list, spacing=0)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        analysis = self._document.analysis
        solved = analysis.layout and analysis.problem.kind == self._kind
        costs = self._costs(analysis) if solved else np.zeros(0)
        self._ranking = [
            at for at in np.argsort(-costs, kind="stable")[:_LISTED].tolist() if costs[at]
        ]
        links = entries(self._document.scenario, "links")
        self.list.clear()
        for at in self._ranking:
            cost = localised(format_number(costs[at]))
            row = QTreeWidgetItem(self.list, [describe_pair(links[at]), cost])
            row.setTextAlignment(1, Qt.AlignmentFlag.AlignRight)
        self.list.setFixedHeight(max(0, self.list.sizeHintForRow(0)) * len(self._ranking) + 2)
        self._heading.setHidden(not self._ranking)
