"""Previews a drawing or a map at its real size, and gives its layers or features roles."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.units import Measure
from layout_studio.files.importers.adding import UNDERLAY, Selection
from layout_studio.files.importers.survey import Feature, Survey, truer_frame
from layout_studio.gui.importing.dialog import ImportDialog, unit_choice
from layout_studio.gui.importing.drawing_preview import DrawingPreview
from layout_studio.gui.widgets.builders import filled, label, set_mood
from layout_studio.gui.widgets.numbers import localised, number_text, parse_number
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Project

_MOST_FEATURES_LISTED = 2000  # Of a layer. The rest follow the layer's role.
_LEAVE_OUT = ""


class DrawingDialog(ImportDialog):
    """`read_again` gets changes to the ReadOptions, and in time calls `show_survey`."""

    def __init__(
        self,
        parent: QWidget,
        survey: Survey,
        problem: Problem,
        read_again: Callable[..., object],
    ) -> None:
        super().__init__(parent, survey.name)
        self._survey, self._target_units, self._read_again = survey, problem.units, read_again
        self._groups = list(kind_of(problem).from_shape)
        self._layer_roles: dict[str, str] = {}
        self._feature_roles: dict[int, str] = {}
        self.tree = QTreeWidget()
        self.tree.setHeaderLabels(["Layer or feature", "Area", "Import as"])
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.role_buttons: dict[str, QPushButton] = {}
        for role in (*self._groups, UNDERLAY, _LEAVE_OUT):
            title = role.capitalize() or "Leave out"
            self.role_buttons[role] = QPushButton(title, autoDefault=False)
            self.role_buttons[role].clicked.connect(partial(self._assign, role))
        self.units = unit_choice(survey.units or problem.units)
        self.units.currentIndexChanged.connect(self._refresh)
        self.source = label()
        self.gap = QLineEdit()
        self.gap.editingFinished.connect(self._on_gap)
        self.crs = QLineEdit(placeholderText="as the file says, or such as EPSG:25832")
        self.crs.editingFinished.connect(self._on_crs)
        self.size_text = label(style="heading", wrap=True)
        self.notes = QPlainTextEdit(readOnly=True, placeholderText="Nothing repaired or skipped.")
        self.notes.setMaximumHeight(100)
        self.preview = DrawingPreview()
        self.tree.itemSelectionChanged.connect(self._point_out_selected)
        self._arrange()
        self._suggest_roles()
        self.show_survey(survey)

    def _arrange(self) -> None:
        rows = [
            filled(QHBoxLayout(), *self.role_buttons.values()),
            filled(QHBoxLayout(), label("Units"), self.units, self.source, None),
        ]
        if self._survey.gap is not None:
            unit = label("in these units", "faint")
            rows.append(filled(QHBoxLayout(), label("Close gaps up to"), self.gap, unit))
        else:
            rows.append(filled(QHBoxLayout(), label("Reference system"), self.crs))
        ask = label("Select layers or features, and say what they are.")
        left = filled(QVBoxLayout(), ask, self.tree, *rows, self.notes)
        right = filled(QVBoxLayout(), self.preview, self.size_text)
        right.setStretch(0, 1)
        columns = filled(QHBoxLayout(), left, right, spacing=12)
        columns.setStretch(0, 4)
        columns.setStretch(1, 5)
        filled(QVBoxLayout(self), columns, self.buttons, margin=12)

    def added_to(self, project: Project, index: int) -> Project:
        return self._selection().added_to(project, index)

    def show_survey(self, survey: Survey) -> None:
        if survey.gap != self._survey.gap:  # Other outlines have closed.
            self._feature_roles = {}
        if survey.is_placed or (survey.units and survey.units != self._survey.units):
            with QSignalBlocker(self.units):
                self.units.setCurrentIndex(self.units.findData(survey.units))
        self._survey = survey
        self._show_source_of_units()
        self.gap.setText(number_text(float(f"{survey.gap or 0:.3g}")))
        with QSignalBlocker(self.tree):
            self.tree.clear()
            heads = {layer: QTreeWidgetItem(self.tree, [layer]) for layer in survey.layers}
            for index, feature in enumerate(survey.features):
                if feature.shapes and heads[feature.layer].childCount() < _MOST_FEATURES_LISTED:
                    row = QTreeWidgetItem(heads[feature.layer], [feature.name])
                    row.setData(0, Qt.ItemDataRole.UserRole, index)
        if len(heads) == 1:
            self.tree.expandAll()
        self._refresh()

    def _show_source_of_units(self) -> None:
        declared = self._survey.units is not None
        self.units.setEnabled(not self._survey.is_placed)
        self.source.setText("as declared" if declared else "The file declares none: check!")
        set_mood(self.source, "quiet" if declared else "wary")

    def _suggest_roles(self) -> None:
        """The layer with the largest outline is the site; where none is closed, all are traced."""
        survey = self._survey
        closed = [one for one in survey.features if one.shapes and one.layer not in survey.hidden]
        if self._groups and closed:
            self._layer_roles[max(closed, key=lambda one: one.area).layer] = self._groups[0]
        else:
            self._layer_roles = dict.fromkeys(survey.layers_named(()), UNDERLAY)

    def _assign(self, role: str) -> None:
        for row in self.tree.selectedItems():
            index = row.data(0, Qt.ItemDataRole.UserRole)
            if index is None:
                layer, features = row.text(0), self._survey.features
                self._layer_roles[layer] = role
                self._feature_roles = {
                    n: r for n, r in self._feature_roles.items() if features[n].layer != layer
                }
            elif role != UNDERLAY:
                self._feature_roles[index] = role
        self._refresh()
        chosen = [one for features in self._selection().features.values() for one in features]
        if frame := truer_frame(self._survey, chosen):
            self._read_again(georeference=frame)

    def _role_of(self, index: int) -> str:
        return self._feature_roles.get(
            index, self._layer_roles.get(self._survey.features[index].layer, _LEAVE_OUT)
        )

    def _selection(self) -> Selection:
        survey = self._survey
        chosen: dict[str, list[Feature]] = {group: [] for group in self._groups}
        for index, feature in enumerate(survey.features):
            role = self._role_of(index)
            doubled = self._layer_roles.get(feature.fills or "") == role
            if feature.shapes and role in chosen and not doubled:
                chosen[role].append(feature)
        traced = [layer for layer, role in self._layer_roles.items() if role == UNDERLAY]
        units = self.units.currentData()
        factor = survey.factor_to(self._target_units, None if units == survey.units else units)
        return Selection(survey, {group: f for group, f in chosen.items() if f}, traced, factor)

    def _refresh(self) -> None:
        selection, units = self._selection(), self._target_units
        underlay = selection.underlay()
        left_out = [
            feature
            for index, feature in enumerate(self._survey.features)
            if self._role_of(index) == _LEAVE_OUT and feature.layer not in self._survey.hidden
        ]
        self.preview.show_selection(selection, left_out, units)
        self._point_out_selected()
        lines = [
            f"{group.capitalize()}: {selection.real_size(group, units)}"
            for group in selection.features
        ]
        lines += [f"Underlay: {len(underlay.lines):,} lines"] if underlay else []
        self.size_text.setText(localised("\n".join(lines)) or "Nothing is chosen yet.")
        self.confirm.setEnabled(bool(lines))
        layers = [feature.layer for features in selection.features.values() for feature in features]
        notes, survey = "\n".join(self._survey.notes_on(layers)), self._survey
        self.notes.setPlainText(localised(notes, [survey.name, *survey.layers]))
        self._show_roles(selection.factor)

    def _point_out_selected(self) -> None:
        survey, rows = self._survey, self.tree.selectedItems()
        indices = (row.data(0, Qt.ItemDataRole.UserRole) for row in rows if row.parent())
        layers = (row.text(0) for row in rows if not row.parent())
        self.preview.point_out(
            (survey.features[index] for index in indices),
            (line for layer in layers for line in survey.linework.get(layer, ())),
        )

    def _show_roles(self, factor: float) -> None:
        for head in filter(None, map(self.tree.topLevelItem, range(self.tree.topLevelItemCount()))):
            closed = head.childCount()
            head.setText(1, localised(f"{closed:,} closed") if closed else "only lines")
            head.setText(2, self._layer_roles.get(head.text(0), _LEAVE_OUT).capitalize())
            for row in filter(None, map(head.child, range(head.childCount()))):
                index = row.data(0, Qt.ItemDataRole.UserRole)
                area = self._survey.features[index].area * factor**2
                row.setText(1, localised(Measure.AREA.text(area, self._target_units)))
                row.setText(2, self._role_of(index).capitalize())

    def _on_gap(self) -> None:
        if self.gap.isModified():
            self.gap.setModified(False)
            try:
                gap = abs(parse_number(self.gap.text()))
                self._read_again(gap=gap / self._survey.converted_by)  # In the file's own unit
            except InputError as error:
                self.notes.setPlainText(str(error))

    def _on_crs(self) -> None:
        if self.crs.isModified():
            self.crs.setModified(False)
            # A frame that suited the old system may lie far from the site.
            self._read_again(crs=self.crs.text().strip() or None, georeference=None)
