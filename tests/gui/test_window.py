"""The keyboard, the user's notation, and what the window remembers."""

from collections import Counter

import pytest
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QEnterEvent, QTextDocumentFragment, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from layout_studio.core.ref import Ref
from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.window import MainWindow
from tests.gui.test_line import PROBLEM, row
from tests.gui.user import LEFT
from tests.support import box, fair, project_of


@pytest.fixture
def decimal_comma():
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(usual)


@pytest.mark.parametrize("after_a_project", [False, True])
def test_a_projects_shortcuts_rest_on_the_start_page(user, after_a_project):
    if after_a_project:
        user.open(project_of(PROBLEM))
        user.press("Ctrl+N")
    window = user.window
    with user.qtbot.assertNotEmitted(window.solver.started):
        user.press("F5", "Ctrl+F5", "F6", "F9", "Ctrl+T", "Ctrl+K", "Ctrl+Return", "Ctrl+1")
    assert not (window.editing or user.document.modified or window.findChildren(QDialog))
    assert window.view.snap.isChecked() and not window.solving.auto.isChecked()
    assert not window.exchange.remove_underlays.isEnabled()


def test_the_keyboard_reaches_every_panel(user):
    user.open(project_of(PROBLEM))
    page = user.page
    for keys, place in (
        ("Ctrl+2", page.outline),
        ("Ctrl+3", page.tables.tables["items"]),
        ("Ctrl+4", page.properties.editor("Length").control),
        ("Ctrl+5", page.workspace.scenarios.tabs),
        ("Ctrl+1", user.canvas),
    ):
        user.press(keys)
        assert QApplication.focusWidget() is place
    user.press("Ctrl+Return")
    assert len(user.problem.items) == 4


def test_switches_and_sizes_are_remembered(user):
    user.open(project_of(PROBLEM))
    user.press("F9")
    user.window.view.panels[1].trigger()
    user.page.outline.parent().moveSplitter(260, 1)
    user.press("Ctrl+N")
    user.window.close()
    user.qtbot.addWidget(again := MainWindow())
    again.show()
    again.document.open(project_of(PROBLEM))
    QApplication.processEvents()
    assert not again.page.workspace.snapping.on and again.page.tables.isHidden()
    assert again.page.outline.width() == 260


def test_readouts_take_the_users_notation_and_names_stay(decimal_comma, user):
    user.open(project_of(PROBLEM, row(A=3, B=8.75, C=15)))
    assert (user.objective, user.problems) == ("37,25", ["A overlaps B by 0,25 m"])
    assert localised("Pump 1.5 is 1,250.5 m long.", ["Pump 1.5"]) == "Pump 1.5 is 1.250,5 m long."


def test_a_name_is_no_markup_in_the_tooltip_of_undo(user):
    user.open(project_of(PROBLEM))
    user.document.edit("Hide <b>R&D</b>", user.document.scenario.replace(hidden=("A",)))
    button = user.window.menus.toolbar.widgetForAction(user.window.edit.undo)
    QApplication.sendEvent(button, QEnterEvent(QPointF(), QPointF(), QPointF()))
    shown = QTextDocumentFragment.fromHtml(button.toolTip()).toPlainText()
    assert shown == "Undo Hide <b>R&D</b>"


def test_a_half_typed_value_stays_with_its_scenario(user):
    user.open(project_of(PROBLEM))
    user.press("Ctrl+T", "Ctrl+4")
    QTest.keyClicks(QApplication.focusWidget(), "55")
    tabs = user.page.workspace.scenarios.tabs
    QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(0).center())
    assert [one.problem.length for one in user.document.project.scenarios] == [40, 55]
    assert (tabs.currentIndex(), user.problem.length) == (0, 40)


def test_undo_export_and_escape_work_from_a_field(user, monkeypatch):
    asked = []
    monkeypatch.setattr(file_dialogs, "ask_to_save", lambda _, title, *__: asked.append(title))
    user.open(project_of(PROBLEM, row(A=3, B=9, C=30)))
    line = user.page.properties.editor("Length").control
    line.setFocus()
    user.press("Ctrl+A")
    user.type("55")
    user.press("7", "Ctrl+Z")
    assert (line.text(), user.problem.length) == ("55", 55)
    user.press("7", "Esc")
    assert line.text() == "55"
    user.press("Ctrl+Z")
    assert (line.text(), user.problem.length) == ("40", 40)
    user.press("Ctrl+E")
    assert asked == ["Export"]


def test_the_wheel_does_not_change_a_choice(user):
    user.open(project_of(fair(box(0, 0, 9, 9), strips="double")))
    place, down = QPointF(5, 5), QPoint(0, -120)
    still = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    choice = user.page.properties.editor("Arrangement").control
    QApplication.sendEvent(choice, QWheelEvent(place, place, QPoint(), down, *still, False))
    assert user.problem.strips == "double"


def test_links_that_are_copied_with_their_ends_join_the_copies(user):
    user.open(project_of(PROBLEM))
    user.document.select([Ref("items", 1), Ref("zones", 0), Ref("links", 1)])
    user.press("Ctrl+D")
    assert [link.ends for link in user.problem.links[1:]] == [{"B", "Road"}, {"B 2", "Road 2"}]
    user.press("Ctrl+X", "Ctrl+V")
    assert user.problem.links[2].ends == {"B 2", "Road 2"}


def test_a_blank_row_of_pasted_cells_keeps_its_place(user):
    user.open(project_of(PROBLEM.replace(links=())))
    user.paste_into("From-to matrix", "\t1\t\n\t\t\n2\t\t\n")
    assert [(k.source, k.target) for k in user.problem.links] == [("A", "B"), ("C", "A")]
    user.paste_into("Objects", "D\t2\n\nE\t3\n")
    assert [item.id for item in user.problem.items] == list("ABCDE")


@pytest.mark.parametrize(
    "preset", ["Fair or market", "Process line", "Plant floor", "Balanced module"]
)
def test_no_two_commands_share_a_shortcut(user, preset):
    user.start(preset)
    user.qtbot.wait(1)  # The tools of the blank project go.
    commands = user.window.findChildren(QAction)
    keys = Counter(key.toString() for command in commands for key in command.shortcuts())
    assert [key for key, count in keys.items() if key and count > 1] == []
