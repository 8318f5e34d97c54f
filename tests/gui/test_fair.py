import ezdxf
import pytest

from layout_studio.core.ref import Ref
from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.importing.drawing import DrawingDialog
from tests.support import box, fair, project_of, solved


def test_draw_solve_move_solve_undo_save_reopen(user, tmp_path, monkeypatch):
    user.start("Fair or market")
    user.press("R")
    user.drag((0, 0), (42, 30))
    user.press("Shift+R")
    user.drag((0, 0), (6, 12))
    assert [user.problem.areas[0].shape, user.problem.zones[0].shape] == [
        box(0, 0, 42, 30),
        box(0, 0, 6, 12),
    ]
    user.solve()
    assert user.objective == "92"
    first = user.document.scenario

    user.drag((3, 6), (50, 6))
    assert user.page.readouts.status.text() == "Out of date. Press F5."
    user.solve()
    assert (user.objective, user.page.readouts.change.text()) == ("100", "+8")
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.document.scenario == first

    path = tmp_path / "Spring.layout.json"
    monkeypatch.setattr(file_dialogs, "ask_to_save", lambda *_: path)
    user.press("Ctrl+S", "Ctrl+N")
    assert not user.window.editing
    user.start("Spring")
    assert (user.document.scenario, user.objective) == (first, "92")


def test_a_sample_opens_solved_and_is_never_overwritten(user):
    user.start("seafront")
    assert (user.objective, user.document.path) == ("1,003", None)


def test_readouts_follow_a_dragged_and_a_deleted_stand(user):
    user.open(solved(fair(box(0, 0, 15, 9))))
    user.grab((1.5, 1.5))
    user.move((1.5, 2.5))
    assert user.problems == ["Stand 1 overlaps stand 2 by 1 m"]
    assert Ref("placements", 0) in user.canvas.culprits
    user.drop((1.5, 2.5))
    user.press("Del")
    assert (user.objective, user.page.readouts.change.text()) == ("11", "−1")
    assert user.problems == ["No problems."]


def test_a_stand_that_fits_nowhere_gets_a_reason(user):
    user.open(project_of(fair(box(0, 0, 2, 2))))
    user.solve()
    assert "fits nowhere" in user.page.readouts.notice.text()


def test_the_matrix_overlay_marks_only_usable_cells(user):
    user.open(project_of(fair(box(0, 0, 10, 10), zones=[box(4.6, 0, 4.7, 10)], cell=1)))

    def colours():
        image = user.picture()
        return [image.pixelColor(user.at(point)) for point in ((2.25, 2.25), (4.25, 2.25))]

    before = colours()
    user.page.workspace.view_actions[0].trigger()
    user.qtbot.waitUntil(lambda: colours() != before)
    assert [a != b for a, b in zip(before, colours(), strict=True)] == [True, False]


def test_import_solve_export(user, tmp_path):
    drawing = ezdxf.new(units=0)
    corners = [(0, 0), (1500, 0), (1500, 900), (0, 900)]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "Site"})
    drawing.modelspace().add_circle((150, 150), 50, dxfattribs={"layer": "Trees"})
    drawing.saveas(tmp_path / "site.dxf")
    user.start("Fair or market")
    user.window.exchange.import_path(tmp_path / "site.dxf")
    dialog = user.dialog(DrawingDialog)
    dialog.units.setCurrentText("Centimetres")
    user.assign(dialog, Trees="zones")
    assert "135 m² within 15 m by 9 m" in dialog.size_text.text()
    user.push(dialog.confirm)
    user.back_to_window()
    assert user.document.history.count() == 1
    user.solve()
    user.window.exchange.export_to(tmp_path / "plan.dxf")
    user.wait()
    assert len(ezdxf.readfile(tmp_path / "plan.dxf").query("*[layer=='Stands']")) == 11


def test_a_malformed_file_leaves_the_open_project(user, tmp_path):
    user.open(project := project_of(fair(box(0, 0, 9, 9))))
    (tmp_path / "bad.json").write_text("{")
    user.window.files.open_path(tmp_path / "bad.json")
    assert "not valid JSON" in user.read_message()
    assert user.document.project == project


@pytest.mark.parametrize("action", ["stop", "edit"])
def test_a_running_solve_can_be_stopped_or_overtaken(user, action):
    user.open(project_of(fair(box(0, 0, 200, 50), cell=0.02)))
    user.window.solving.method.setCurrentText("Linear program")
    user.press("F5")
    if action == "stop":
        user.press("Shift+F5")
    else:
        user.set("Aisle width", "4")
    user.wait()
    assert user.document.scenario.layout is None
    assert ("stopped" in user.window.solver.failure) == (action == "stop")
