"""Asks what the layers of a drawing are, and shows the result at its real size."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QPlainTextEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from layout_studio.core.drawing import Drawing, Role, shape_mark
from layout_studio.core.geometry import area_of
from layout_studio.core.shapes import Shape
from layout_studio.core.units import UNIT_NAMES, Unit
from layout_studio.files.importers.adding import real_size, shapes_in, with_shapes
from layout_studio.files.importers.survey import Feature, Survey
from layout_studio.gui.canvas.surface import Surface
from layout_studio.gui.widgets import filled, label, set_mood
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Scenario

_LOOKS = {"areas": Role.AREA, "zones": Role.ZONE}


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, survey: Survey, scenario: Scenario) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {survey.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(940, 560)
        self._survey, self._target_units = survey, scenario.problem.units
        self.roles: dict[str, QComboBox] = {}
        self.units = QComboBox()
        for unit, name in UNIT_NAMES.items():
            self.units.addItem(name.capitalize(), unit)
        self.units.setCurrentIndex(self.units.findData(survey.units or self._target_units))
        self.units.currentIndexChanged.connect(self._refresh)
        source = label("as the file declares" if survey.units else "The file declares none: check!")
        set_mood(source, "quiet" if survey.units else "wary")
        self.size_text = label(style="heading", wrap=True)
        self._notes = QPlainTextEdit(readOnly=True, placeholderText="Nothing repaired or skipped.")
        self._notes.setMaximumHeight(90)
        self._preview = Surface()
        self._preview.pans_with_left_button = True
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self._buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

        units = filled(QHBoxLayout(), label("Units"), self.units, source, None)
        left = filled(QVBoxLayout(), self._layer_list(scenario), units, self._notes)
        right = filled(QVBoxLayout(), self._preview, self.size_text)
        right.setStretch(0, 1)
        columns = filled(QHBoxLayout(), left, right, spacing=12)
        columns.setStretch(0, 2)
        columns.setStretch(1, 3)
        filled(QVBoxLayout(self), columns, self._buttons, margin=12)
        self._refresh()

    def applied_to(self, scenario: Scenario) -> Scenario:
        for role, features in self._features().items():
            scenario = with_shapes(scenario, role, self._shapes(features))
        return scenario

    def _layer_list(self, scenario: Scenario) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setRootIsDecorated(False)
        tree.setHeaderLabels(["Layer", "Outlines", "Import as"])
        tree.header().setStretchLastSection(False)
        tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        tree.header().resizeSection(1, 70)
        groups = list(kind_of(scenario.problem).from_shape)
        largest = max(self._survey.features, key=lambda one: sum(map(area_of, one.shapes)))
        for layer in self._survey.layers:
            row = QTreeWidgetItem(tree, [layer, f"{len(self._survey.chosen([layer])):,}"])
            box = self.roles[layer] = QComboBox()
            box.addItem("Leave out", "")
            for group in groups:
                box.addItem(group.capitalize(), group)
            box.setCurrentIndex(1 if layer == largest.layer else 0)
            box.currentIndexChanged.connect(self._refresh)
            tree.setItemWidget(row, 2, box)
        return tree

    def _features(self) -> dict[str, list[Feature]]:
        chosen: dict[str, list[Feature]] = {}
        for feature in self._survey.features:
            if role := self.roles[feature.layer].currentData():
                chosen.setdefault(role, []).append(feature)
        return dict(sorted(chosen.items()))

    def _shapes(self, features: list[Feature]) -> list[tuple[str, Shape]]:
        units: Unit = self.units.currentData()
        return shapes_in(features, units, self._target_units)

    def _refresh(self) -> None:
        features = self._features()
        shapes = {role: self._shapes(members) for role, members in features.items()}
        marks = [shape_mark(s, "", _LOOKS[role]) for role in shapes for _, s in shapes[role]]
        self._preview.show_drawing(Drawing(marks), (), self._target_units)
        self._preview.fit()
        lines = [f"{r.capitalize()}: {real_size(shapes[r], self._target_units)}" for r in shapes]
        self.size_text.setText("\n".join(lines) or "Choose what to import.")
        chosen = [feature for members in features.values() for feature in members]
        self._notes.setPlainText("\n".join(self._survey.notes_on(chosen)))
        self.confirm.setEnabled(bool(shapes))
