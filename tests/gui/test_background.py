"""Work in other threads, while the user moves on."""

import threading

import pytest
from PySide6.QtWidgets import QDialog

from layout_studio.core.errors import InputError
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.gui.canvas import content
from layout_studio.gui.commands import exchange
from layout_studio.gui.state import runner
from tests.support import box, fair, project_of, solved


@pytest.fixture
def user(user):
    user.open(solved(fair(box(0, 0, 42, 30), zones=[box(0, 0, 6, 12)])))
    return user


def slowed(work):
    def slow(*args, **options):
        threading.Event().wait(0.1)
        return work(*args, **options)

    return slow


def test_an_import_is_dropped_when_another_project_opens(user, tmp_path):
    (tmp_path / "jobs.csv").write_text("Name,Length\nSaw,6\n")
    user.window.exchange.import_path(tmp_path / "jobs.csv")
    user.start("Process line")
    user.wait()
    assert not any(dialog.isVisible() for dialog in user.window.findChildren(QDialog))


def test_a_solve_is_dropped_when_a_project_opens(user):
    project = project_of(user.problem)
    user.open(project)
    user.window.solver.solve()
    user.open(project)
    user.wait()
    assert (user.document.scenario.layout, user.document.modified) == (None, False)


def test_closing_waits_for_an_export(user, tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(exchange, "export", slowed(exchange.export))
    user.window.exchange.export_to(tmp_path / "stands.csv")
    assert user.window.close()
    assert (tmp_path / "stands.csv").exists()


def test_an_export_that_fails_keeps_the_window_open(user, tmp_path, monkeypatch):
    def refuse(*_):
        raise InputError("The disk is full.")

    monkeypatch.setattr(exchange, "export", refuse)
    user.window.exchange.export_to(tmp_path / "stands.csv")
    assert not user.window.close()
    assert user.read_message() == "The disk is full."


def test_solving_all_survives_the_deletion_of_a_scenario(user):
    user.document.edit("Clear", user.document.scenario.replace(layout=None))
    user.press("Ctrl+T", "Ctrl+T")
    user.document.show_scenario(0)
    user.window.solver.solve_all()
    user.document.show_scenario(1)
    user.page.workspace.scenarios.delete.trigger()
    user.wait()
    assert [one.layout.objective for one in user.document.project.scenarios] == [92, 92]


def test_a_draft_may_have_fewer_stands_than_are_selected(user):
    user.window.solving.auto.trigger()
    document = user.document
    document.select([Ref(PLACEMENTS, 91)])
    smaller = fair(box(0, 0, 9, 9))
    document.preview(document.scenario.replace(problem=smaller))
    user.wait()
    assert (user.objective, document.highlighted) == ("6", frozenset())


def test_a_move_within_one_grid_step_makes_no_new_draft(user):
    user.click((3, 6))
    user.grab((6, 6))
    user.move((12, 6))
    with user.qtbot.assertNotEmitted(user.document.edited):
        user.move((12.1, 6))
    user.press("Esc")


@pytest.mark.parametrize("leave", ["project", "scenario"])
def test_no_picture_of_what_was_left_lingers(user, leave):
    user.document.add_scenario("Add", user.document.scenario.replace(layout=None))
    user.document.show_scenario(0)
    stand = user.at(user.placements[40].center)
    before = user.picture()
    held = threading.Event()
    content._painter.submit(held.wait)
    try:
        if leave == "project":
            user.open(project_of(user.problem))
        else:
            user.document.show_scenario(1)
        assert user.canvas.grab().toImage().pixelColor(stand) != before.pixelColor(stand)
    finally:
        held.set()
