"""Changes a project's unit of length."""

from PySide6.QtWidgets import QMessageBox, QWidget

from layout_studio.core.units import METRES, UNIT_NAMES, Unit, format_length
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import message_box
from layout_studio.gui.widgets.numbers import localised
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Project

Button = QMessageBox.StandardButton


def change_units(parent: QWidget, document: Document, units: Unit) -> None:
    """Asks whether to convert, unless nothing has been entered yet."""
    project = document.project
    if units == project.units:
        return
    if _is_blank(project):
        scenarios = [s.replace(problem=kind_of(s.problem).blank(units)) for s in project.scenarios]
        document.edit_project("Change units", project.replace(units=units, scenarios=scenarios))
        return
    one = format_length(1, project.units)
    converted = format_length(METRES[project.units] / METRES[units], units)
    box = message_box(
        parent,
        localised(
            f"Convert the project to {UNIT_NAMES[units]}?\n\n"
            f"Converting keeps everything its size: {one} becomes {converted}. "
            f"Keep the numbers only if they were meant as {UNIT_NAMES[units]} all along: "
            f"{one} becomes {format_length(1, units)}."
        ),
        QMessageBox.Icon.Question,
        Button.Yes | Button.No | Button.Cancel,
    )
    box.button(Button.Yes).setText("&Convert")
    box.button(Button.No).setText("&Keep the numbers")
    box.button(Button.No).setEnabled(not any(one.frozen for one in project.scenarios))
    box.setDefaultButton(Button.Yes)

    def act(answer: int) -> None:
        if answer == Button.Yes:
            document.edit_project("Convert units", document.project.converted(units))
        elif answer == Button.No:
            document.edit_project("Change units", document.project.replace(units=units))

    box.finished.connect(act)
    box.open()


def _is_blank(project: Project) -> bool:
    return not project.underlays and all(
        one.layout is None and one.problem == kind_of(one.problem).blank(project.units)
        for one in project.scenarios
    )
