import os
import subprocess
import sys
import textwrap

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

import layout_studio as ls
from layout_studio.files.recovery import abandoned_copies
from layout_studio.gui.application import recover_or_open
from layout_studio.gui.canvas.tools.rectangle import RectangleTool
from layout_studio.kinds.fair.methods import auto
from tests.support import box, case, fair, project_of

EDITOR = """
import os, sys, time
from pathlib import Path
from PySide6.QtWidgets import QApplication
import layout_studio as ls
from layout_studio.gui.window import MainWindow

application = QApplication(["editor", "-platform", "offscreen"])
window, path = MainWindow(), Path(sys.argv[1])
document = window.document

def widen(aisle):
    document.edit("Widen", document.scenario.replace(problem=document.problem.replace(aisle=aisle)))

def wait_for_autosave():
    while not window.autosave.up_to_date:
        application.processEvents()

def hang(*_):
    print("ready", flush=True)
    time.sleep(600)
"""


@pytest.fixture
def path(tmp_path):
    ls.save(project_of(fair(box(0, 0, 9, 9)), name="Market"), tmp_path / "market.layout.json")
    return tmp_path / "market.layout.json"


def kill_editor(path, script):
    command = [sys.executable, "-c", EDITOR + textwrap.dedent(script), str(path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as editor:
        assert editor.stdout.readline() == "ready\n"
        assert list(abandoned_copies()) == []  # It is not abandoned while its editor runs.
        editor.kill()


def answering(choice, act):
    """Do something that asks a question, click the button `choice`, and return the question."""
    asked = []

    def click():
        box = QApplication.activeModalWidget()
        asked.append(box.text())
        next(b for b in box.buttons() if choice in b.text().replace("&", "")).click()

    QTimer.singleShot(0, click)
    act()
    return asked[0]


def test_unnamed_work_survives_a_kill_during_edits(user, path):
    kill_editor(
        path, "document.open(ls.load(path)); widen(4); wait_for_autosave(); widen(5); hang()"
    )
    assert "Market" in answering("Later", user.window.autosave.offer_recovery)
    answering("Recover", user.window.autosave.offer_recovery)
    assert (user.problem.aisle, user.document.path, user.document.modified) == (4, None, True)
    assert user.window.editing
    answering("Cancel", user.window.close)
    assert user.window.isVisible()


def test_a_kill_during_a_save_leaves_the_old_file_and_the_new_work(user, path, private_home):
    before = path.read_bytes()
    script = """
        window.files.open_path(path); widen(4); wait_for_autosave()
        os.fsync = hang
        window.files.save()
    """
    kill_editor(path, script)
    assert path.read_bytes() == before
    answering("Recover", user.window.autosave.offer_recovery)
    assert user.window.files.save()
    assert ls.load(path).scenarios[0].problem.aisle == 4
    assert list((private_home / "recovery").iterdir()) == []


def test_a_discarded_copy_is_not_offered_again(user, path):
    kill_editor(path, "document.open(ls.load(path)); widen(4); wait_for_autosave(); hang()")
    answering("Discard", user.window.autosave.offer_recovery)
    assert list(abandoned_copies()) == []


def test_recovering_says_that_the_named_project_was_not_opened(user, path):
    kill_editor(path, "document.open(ls.load(path)); widen(4); wait_for_autosave(); hang()")
    answering("Recover", lambda: recover_or_open(user.window, path))
    assert user.problem.aisle == 4
    assert "market.layout.json was not opened" in user.status


def test_a_failed_autosave_says_so_and_is_tried_again(user, path, private_home):
    (private_home / "recovery").write_text("in the way")
    user.window.files.open_path(path)
    user.set("Aisle width", "4")
    user.window.autosave.catch_up()
    user.qtbot.waitUntil(lambda: "Autosave failed" in user.status)
    (private_home / "recovery").unlink()
    user.qtbot.waitUntil(lambda: user.window.autosave.up_to_date, timeout=60_000)
    (copy,) = (private_home / "recovery").glob("*.json")
    assert ls.load(copy) == user.document.project


def test_a_file_that_changed_on_disk_is_overwritten_only_on_request(user, path):
    user.window.files.open_path(path)
    user.set("Aisle width", "4")
    ls.save(project_of(fair(box(0, 0, 9, 9)), name="A colleague's"), path)
    assert "changed on disk" in answering("Cancel", user.window.files.save)
    assert (ls.load(path).name, user.document.modified) == ("A colleague's", True)
    answering("Overwrite", user.window.files.save)
    assert ls.load(path).name == "Market"
    assert user.window.files.save()


def test_a_full_disk_leaves_the_file_whole_and_the_work_unsaved(user, path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    user.window.files.open_path(path)
    user.set("Aisle width", "4")
    monkeypatch.setattr(os, "fsync", full)
    assert not user.window.files.save()
    assert "no space left" in user.read_message()
    assert (path.read_bytes(), user.document.modified) == (before, True)


def test_closing_stops_the_solver(user):
    user.open(project_of(case("line-50x20").problem))
    user.window.solving.time_limit.setValue(3600)
    with user.qtbot.waitSignal(user.window.solver.progressed, timeout=300_000):
        user.press("F5")
    assert "Save the changes" in answering("Discard", user.window.close)
    assert not user.window.runner.busy


def test_an_unexpected_error_is_shown_and_logged(user, path, private_home, monkeypatch):
    user.window.files.open_path(path)
    with monkeypatch.context() as broken:
        broken.setattr(auto, "solve", lambda *_: 1 / 0)
        broken.setattr(RectangleTool, "add", lambda *_: {}["corner"])
        broken.setattr(sys, "excepthook", lambda _, error, __: user.window.show_error(error))
        user.solve()
        assert "ZeroDivisionError" in user.page.readouts.notice.text()
        user.press("R")
        QTimer.singleShot(0, lambda: user.click((1, 1)))  # From the event loop, as in use.
        user.qtbot.wait(20)
        assert "KeyError" in user.read_message()
    log = (private_home / "errors.log").read_text("utf-8")
    assert "ZeroDivisionError" in log and "KeyError" in log
    user.solve()
    assert user.objective == "6"
