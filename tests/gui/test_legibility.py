"""Whatever the window shows can be read, and means what it says."""

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent, QImage, QPainter, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QDialog, QToolTip, QTreeWidget

import layout_studio as ls
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Circle
from layout_studio.gui.canvas.backdrop import paint_rulers
from layout_studio.gui.panels.progress_plot import ProgressPlot
from layout_studio.gui.what_if.compare import CompareWindow
from layout_studio.rendering.palette import LIGHT
from layout_studio.rendering.viewport import Viewport
from tests.gui.test_line import PROBLEM, row
from tests.support import box, fair, project_of

LONG_NAME = "Five-axis milling centre"


def test_a_long_objective_leaves_room_for_its_change(user):
    links = [link.replace(cost=1234567.891) for link in PROBLEM.links]
    user.open(project_of(PROBLEM.replace(links=links), row(A=3, B=9, C=30)))
    user.click((30, 2))
    user.set("Centre", "36.3")
    readouts = user.page.readouts
    readouts.layout().activate()
    assert readouts.change.text().startswith("+7,777,777")
    for one in (readouts.objective, readouts.change):
        assert one.width() >= one.sizeHint().width()


def test_a_resting_pointer_names_things(user, monkeypatch):
    shown = []
    monkeypatch.setattr(QToolTip, "showText", lambda _, text, *__: shown.append(text))
    user.open(project_of(PROBLEM.replace(links=[]), row(A=3, B=9, C=30)))
    for point in ((9, 2), (15, 3)):
        event = QHelpEvent(QEvent.Type.ToolTip, user.at(point), QPoint())
        QApplication.sendEvent(user.canvas, event)
    assert [QTextDocumentFragment.fromHtml(text).toPlainText() for text in shown] == ["B", ""]


def test_tables_make_room_for_names_and_flag_problems(user):
    user.open(project_of(PROBLEM, row(A=3, B=9, C=30)))
    tables = user.page.tables
    assert tables.tabIcon(tables.count() - 1).isNull()
    user.click((30, 2))
    user.set("Name", LONG_NAME)
    user.set("Centre", "21")
    assert not tables.tabIcon(tables.count() - 1).isNull()
    links, matrix = tables.tables["links"], tables.widget(tables.count() - 2)
    needed = links.fontMetrics().horizontalAdvance(LONG_NAME)
    assert links.columnWidth(1) > needed and matrix.columnWidth(2) > needed


def test_the_outline_gives_colours_and_says_what_is_switched_off(user):
    problem = ls.BoxesProblem(
        axes=("x", "y"),
        containers=[{"id": "Sheet", "size": (9, 9)}],
        items=[{"id": name, "size": (1, 1)} for name in "AB"],
        zones=[{"id": "Flaw", "container": "Sheet", "corner": (4, 4), "size": (1, 1)}],
    )
    user.open(project_of(problem))
    outline = user.page.outline
    swatches = (outline.row(Ref("items", at)).icon(0).pixmap(16).toImage() for at in (0, 1))
    colours = [one.pixelColor(one.rect().center()).name() for one in swatches]
    assert colours == [LIGHT.tone(0), LIGHT.tone(1)]
    user.document.select([Ref("zones", 0)])
    user.press("Ctrl+B")
    assert outline.row(Ref("zones", 0)).text(0) == "Flaw (off)"


def test_a_ruler_shows_no_part_of_a_number():
    written = []
    image = QImage(210, 100, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.drawText = lambda _, text: written.append(text)
        paint_rulers(painter, Viewport((0, 0), 5, 210, 100), LIGHT, None)
    assert written == ["-20", "-10", "0", "10"]  # The 20 would start 2 points from the edge.


def test_a_fitted_view_follows_a_growing_problem_but_a_chosen_one_stays(user):
    user.open(project_of(PROBLEM))
    user.set("Length", "400")
    assert user.canvas.viewport.bounds[2] > 400
    user.press("Ctrl+=")
    chosen = user.canvas.viewport
    user.set("Length", "4000")
    assert user.canvas.viewport.scale == chosen.scale


def test_the_status_bar_says_only_what_holds(user):
    user.open(project_of(fair(box(0, 0, 60, 40), zones=[Circle(center=(30, 20), radius=5)])))
    user.click((30, 20))
    assert user.status == "Drag to move; arrow keys nudge."
    user.click((10, 10))
    assert "add a point" in user.status
    user.open(project_of(PROBLEM))
    assert user.window.status.position.text() == ""
    user.press("L")
    user.move((10, 2), buttons=Qt.MouseButton.NoButton)
    assert float(user.window.status.position.text().split()[1]) == pytest.approx(10, abs=0.1)


def test_the_plot_keeps_time_while_a_solver_finds_nothing_better(user, monkeypatch):
    solver, plot = user.window.solver, user.page.readouts.findChild(ProgressPlot)
    user.open(project_of(PROBLEM, row(A=3, B=9, C=30).replace(seconds=2, objective=67, bound=9)))
    solver.progressed.emit(user.document.scenario.layout)
    assert plot.points == [(2, 67, 9)]
    monkeypatch.setattr(type(solver), "running", True)
    user.qtbot.waitUntil(lambda: plot.points[-1][0] > 2)
    assert plot.points[-1][1:] == (67, 9)


def test_a_comparison_offers_to_solve_what_is_unsolved(user):
    user.open(project_of(fair(box(0, 0, 12, 6))))
    user.press("Ctrl+T", "Ctrl+K")
    button = user.dialog(CompareWindow).solve_button
    assert button.isVisible()
    user.push(button)
    user.wait()
    assert all(scenario.layout for scenario in user.document.project.scenarios)
    user.qtbot.waitUntil(button.isHidden)


def test_shortcuts_are_listed_by_menu(user):
    user.open(project_of(PROBLEM))
    user.press("Ctrl+T", "F1")
    listed = user.dialog(QDialog).findChild(QTreeWidget)
    (found,) = listed.findItems("Undo", Qt.MatchFlag.MatchRecursive)
    assert (found.parent().text(0), found.text(1)) == ("Edit", "Ctrl+Z")
