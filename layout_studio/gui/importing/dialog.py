"""What the import dialogs share."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from layout_studio.core.units import UNIT_NAMES, Unit
from layout_studio.project import Project


class ImportDialog(QDialog):
    """Once it is accepted, `added_to` gives the project with the import."""

    def __init__(self, parent: QWidget, name: str) -> None:
        super().__init__(parent)
        self.name = name
        self.setWindowTitle(f"Import {name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(980, 600)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def added_to(self, project: Project, index: int) -> Project:
        raise NotImplementedError


def unit_choice(chosen: Unit) -> QComboBox:
    box = QComboBox()
    for unit, name in UNIT_NAMES.items():
        box.addItem(name.capitalize(), unit)
    box.setCurrentIndex(box.findData(chosen))
    box.setAccessibleName("Units")
    return box
