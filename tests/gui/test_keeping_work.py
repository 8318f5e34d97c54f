"""Nothing that a user typed, locked or froze changes without their say."""

import sys

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

import layout_studio as ls
from layout_studio.core.bundled import bundled
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.gui.canvas.surface import Surface
from layout_studio.gui.commands.file_dialogs import with_ending
from layout_studio.gui.kinds.racks.side_view import with_racks
from layout_studio.gui.kit.study import Study
from layout_studio.gui.panels.table_model import GroupModel
from layout_studio.kinds.registry import kind_of
from tests.support import RELEASED, box, fair, project_of

Button = QMessageBox.StandardButton
NAMES = "Saw", "Mill", "Oven"


def sample(name):
    return ls.load(bundled("sample_projects") / f"{name}.layout.json")


def shop(*placed, locked=()):
    """Three machines on a floor; those that are `placed` stand 5 m apart."""
    problem = ls.BoxesProblem(
        axes=("x", "y"),
        containers=[{"id": "Floor", "size": (30, 20)}],
        items=[{"id": name, "size": (3, 2), "turn": ("x", "y")} for name in NAMES],
        links=[{"from": "Saw", "to": "Oven", "cost": 1}],
    )
    placements = [
        ls.Placement(
            item=name, container="Floor", center=(5 * n, 5), size=(3, 2), locked=name in locked
        )
        for n, name in enumerate(placed, 1)
    ]
    return project_of(problem, ls.Layout(placements=placements) if placed else None)


def places(user):
    return {one.item: (*one.center, one.locked) for one in user.placements}


def select(user, *positions):
    user.document.select(Ref(PLACEMENTS, at) for at in positions)
    user.canvas.setFocus()


def middle_of(user, ref):
    left, bottom, right, top = user.canvas.drawing.only({ref}).bounds
    return np.array([left + right, bottom + top]) / 2


@pytest.mark.parametrize(
    ("typed", "ending", "name"),
    [
        ("Hall 3.1", ".layout.json", "Hall 3.1.layout.json"),
        ("hall.json", ".layout.json", "hall.layout.json"),
        ("hall.layout", ".layout.json", "hall.layout.json"),
        ("hall.", ".pdf", "hall.pdf"),
        ("hall.PDF", ".pdf", "hall.PDF"),
        ("hall.dxf", ".pdf", "hall.dxf"),
        ("hall.p", ".pdf", "hall.p.pdf"),
        ("hall.png", ".matrix.png", "hall.matrix.png"),
    ],
)
def test_a_name_gets_its_ending(tmp_path, typed, ending, name):
    assert with_ending(tmp_path / typed, ending, [".dxf", ".png"]) == tmp_path / name


@pytest.mark.parametrize(
    ("command", "name"), [("Ctrl+Shift+S", "Hall 3.1.layout.json"), ("Ctrl+E", "Hall 3.1.pdf")]
)
def test_a_file_is_not_replaced_unasked(user, tmp_path, monkeypatch, command, name):
    """As GTK's dialog does, this one gives the bare name and no filter, and asks nothing."""
    answers, questions = iter([1, 0]), []
    monkeypatch.setattr(QFileDialog, "exec", lambda _: next(answers))
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(tmp_path / "Hall 3.1")])
    monkeypatch.setattr(QFileDialog, "selectedNameFilter", lambda _: "")
    monkeypatch.setattr(QMessageBox, "exec", lambda box: questions.append(box.text()) or Button.No)
    (tmp_path / name).write_text("A colleague's work")
    user.open(shop("Saw"))
    user.press(command)
    assert (tmp_path / name).read_text() == "A colleague's work"
    assert len(questions) == 1 and questions[0].startswith(f"{name} already exists")


def test_pasted_positions_go_by_name_and_place_what_has_none(user):
    user.open(shop("Saw", "Mill"))
    select(user, 0)
    rows = "Oven\tFloor\t1\t25\t15\tno\nMill\tFloor\t1\t20\t10\tyes\nSaw\tFloor\t1\t2\t1\tno\n"
    user.paste_into("Positions", rows)
    assert places(user) == {"Saw": (2, 1, False), "Mill": (20, 10, True), "Oven": (25, 15, False)}
    assert user.problems == ["No problems."]


def test_pasted_positions_may_bring_their_own_headers_and_units(user):
    user.open(shop())
    user.paste_into("Positions", "Name\ty (mm)\tOwner\tx (mm)\nMill\t4000\tAnn\t7500\n")
    assert places(user) == {"Mill": (7.5, 4, False)}
    assert user.status == "These columns were not used: Owner."


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("Lathe\tFloor\t1\t9\t9", 'no item "Lathe"'), ("Saw\tFloor\nSaw\tFloor", "too many rows")],
)
def test_a_pasted_position_of_nothing_is_refused(user, rows, cause):
    user.open(shop("Saw"))
    user.paste_into("Positions", rows)
    assert cause in user.status and not user.document.modified


def test_pasted_items_in_another_order_keep_their_places(user):
    user.open(shop(*NAMES))
    before = places(user)
    user.document.select([Ref("items", 0)])
    user.paste_into("Items", "Mill\t3\t2\t1\t70\nSaw\t3\t2\t1\t20\n")
    assert [(item.id, item.mass) for item in user.problem.items[:2]] == [("Saw", 20), ("Mill", 70)]
    assert places(user) == before


@pytest.mark.parametrize("path", RELEASED[:4], ids=lambda path: path.name)
def test_a_locked_placement_is_not_moved_or_deleted(user, path):
    user.open(ls.load(path))
    select(user, 0)
    user.press("Ctrl+L")
    before = user.document.scenario
    for key in ("Right", "Del", "Ctrl+X"):
        user.press(key)
        assert user.document.scenario is before and "locked" in user.status


def test_locked_things_stay_behind_and_the_window_says_so(user):
    user.open(shop(*NAMES, locked=["Mill"]))
    user.drag((10, 5), (10, 12))
    user.press("T")
    assert not user.document.modified and "locked" in user.status
    select(user, 0, 1)
    user.drag((5, 5), (5, 12))
    assert places(user)["Saw"][1] > 10 and places(user)["Mill"] == (10, 5, True)
    assert user.status == "1 locked thing stays as it is."
    user.document.select([Ref("containers", 0)])
    user.press("Del")
    assert user.problem.containers and "Mill" in user.status
    user.window.solving.clear.trigger()
    assert places(user) == {"Mill": (10, 5, True)}


def test_locking_a_mixed_selection_locks_all_of_it(user):
    user.open(shop(*NAMES, locked=["Mill"]))
    select(user, 0, 1)
    user.press("Ctrl+L")
    assert [one.locked for one in user.placements] == [True, True, False]
    user.press("Ctrl+L")
    assert not any(one.locked for one in user.placements)


def test_a_frozen_scenario_is_neither_solved_nor_edited(user):
    user.open(shop(*NAMES))
    user.page.workspace.scenarios.freeze.trigger()
    survey = user.document.scenario
    user.drag((5, 5), (5, 12))
    assert "frozen" in user.status
    user.press("Esc")
    user.set("Clearance", "1")
    assert "frozen" in user.page.properties.notice.text()
    user.solve()
    assert "frozen" in user.page.readouts.notice.text()
    user.press("Ctrl+T")
    user.document.show_scenario(0)
    user.press("Ctrl+F5")
    user.wait()
    kept, solved = user.document.project.scenarios
    assert kept == survey and solved.layout.objective < 10


def test_a_valid_layout_entered_by_hand_needs_no_solve(user):
    user.open(shop(*NAMES))
    user.set("Clearance", "1")
    assert user.page.readouts.status.text() == "Valid"
    assert not user.document.scenario.out_of_date


@pytest.mark.parametrize(
    ("button", "length"), [(None, 3000), (Button.No, 3), (Button.Cancel, None)]
)
def test_other_units_convert_by_default(user, button, length):
    user.open(shop(*NAMES))
    user.page.properties.editor("Units").control.activated.emit(2)
    question = user.dialog(QMessageBox)
    assert "1 m becomes 1,000 mm" in question.text()
    (question.button(button) if button else question.defaultButton()).click()
    assert user.problem.items[0].size[0] == (length or 3)
    assert user.document.project.units == ("mm" if length else "m")
    assert user.objective == "10" and user.page.readouts.change.text() == ""


def test_a_new_rack_leaves_every_object_at_its_height(user):
    user.open(sample("satellite-module"))
    before, racks = user.placements, user.problem.racks
    user.set("Rack heights", "; ".join(map(str, [*racks, racks[1] / 2])))
    assert len(user.problem.racks) == len(racks) + 1
    assert [one.center for one in user.placements] == [one.center for one in before]


def test_a_rack_with_a_locked_object_is_not_removed(user):
    user.open(sample("satellite-module"))
    racks = user.problem.racks
    select(user, next(at for at, one in enumerate(user.placements) if one.rack == 1))
    user.press("Ctrl+L", "Esc")
    user.set("Rack heights", "; ".join(map(str, [racks[0], *racks[2:]])))
    assert user.problem.racks == racks and "locked" in user.page.properties.notice.text()


@pytest.mark.parametrize("axes", ["xy", "xyz"])
@pytest.mark.parametrize("pixels", [24, 200])
def test_a_drag_near_the_edge_moves_cargo_and_small_things(user, axes, pixels):
    size = (1,) * len(axes)
    problem = ls.BoxesProblem(
        axes=tuple(axes),
        containers=[{"id": "Van", "size": (4,) * len(axes)}],
        items=[{"id": "Carton", "size": size}],
    )
    piece = ls.Placement(item="Carton", container="Van", center=(2, 2, 0.5)[: len(axes)], size=size)
    user.open(project_of(problem, ls.Layout(placements=[piece])))
    select(user, 0)
    user.canvas.zoom(pixels / user.canvas.viewport.scale)
    start = middle_of(user, Ref(PLACEMENTS, 0)) + np.array([0.5 - 3 / pixels, 0])
    user.drag(start, start + np.array([0.5, 0]))
    on_purpose = axes == "xy" and pixels == 200
    assert (user.problem.items[0].size != size) == on_purpose
    assert user.placements[0].center[0] > 2


def test_no_difference_is_shown_between_two_goals(user):
    user.open(shop(*NAMES))
    user.set("Goal", "Load as much as fits")
    assert (user.objective, user.page.readouts.change.text()) == ("18", "")


def test_an_exception_in_an_override_is_reported_and_qt_carries_on(user, monkeypatch):
    def fail(*_, **__):
        raise RuntimeError("on purpose")

    reported = []
    user.open(shop(*NAMES))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", lambda _, error, __: reported.append(str(error)))
        patch.setattr(Surface, "paint_foreground", fail)
        patch.setattr(type(user.canvas), "paint_foreground", fail)
        patch.setattr(user.window.files, "may_discard", fail)
        patch.setattr(type(user.page.tables.tables["items"].group.fields[0].format), "show", fail)
        QTimer.singleShot(0, user.window.grab)  # Qt paints, within a call from Python, within Qt.
        QApplication.processEvents()
        assert not user.window.close()
    assert len(reported) >= 3 and set(reported) == {"on purpose"}
    assert all(hasattr(one, "__wrapped__") for one in (GroupModel.rowCount, Surface.wheelEvent))
    assert not hasattr(QWidget.paintEvent, "__wrapped__")


@pytest.mark.parametrize("factor", [1e-20, 1e20])
def test_qt_has_no_complaint_at_extreme_zooms(user, qtlog, factor):
    stand = ls.Placement(item="1", center=(10, 10), size=(3, 3))
    user.open(project_of(fair(box(0, 0, 20, 20)), ls.Layout(placements=[stand])))
    select(user, 0)
    user.canvas.zoom(factor)
    user.canvas.repaint_content()
    user.picture()
    assert [one.message for one in qtlog.records if "QPen" in one.message] == []


def convert(user, units):
    user.document.edit_project("Convert units", user.document.project.converted(units))


def shown_share(user):
    """How much of the view the drawing spans, along the axis where that is most."""
    drawn, seen = (
        np.ptp(np.reshape(one.bounds, (2, 2)), axis=0)
        for one in (user.canvas.drawing, user.canvas.viewport)
    )
    return max(drawn / seen)


def test_the_view_follows_a_change_of_units_and_its_undo(user):
    user.open(shop(*NAMES).converted("mm"))
    convert(user, "m")
    assert 0.5 < shown_share(user) < 1
    user.press("Ctrl+Z")
    assert user.canvas.units == "mm" and 0.5 < shown_share(user) < 1


def test_a_copy_keeps_its_size_in_other_units(user):
    user.open(shop(*NAMES))
    select(user, 0)
    user.press("Ctrl+C")
    convert(user, "mm")
    user.press("Ctrl+V")
    assert [item.size for item in user.problem.items] == [(3000, 2000)] * 4


def test_a_study_does_not_outlive_its_units(user):
    user.open(shop(*NAMES))
    study = Study(user.window, user.document, user.window.solver, user.window.runner)
    study.show()
    user.document.edit("Rename", user.document.scenario.replace(name="Plan B"))
    assert study.isVisible()
    convert(user, "mm")
    assert not study.isVisible()


@pytest.mark.parametrize(("axes", "order"), [("x, z", 1), ("y, x", -1)])
def test_renamed_or_reordered_axes_keep_the_layout(user, axes, order):
    user.open(shop(*NAMES, locked=["Mill"]))
    user.set("Axes", axes)
    assert user.problem.axes == tuple(axes.split(", "))
    assert [(one.center, one.size) for one in user.placements] == [
        ((x, 5)[::order], (3, 2)[::order]) for x in (5, 10, 15)
    ]
    assert user.placements[1].locked


def solved_samples():
    paths = sorted(bundled("sample_projects").iterdir())
    return [path for path in paths if ls.load(path).scenarios[0].problem.kind != "fair"]


def poses(placements):
    rows = [
        (one.item, one.container, one.container_copy, one.rack, *one.center, *one.size, one.angle)
        for one in placements
    ]
    return sorted(tuple(round(v, 4) if type(v) is float else v for v in row) for row in rows)


@pytest.mark.parametrize("source", ["table", "export"])
@pytest.mark.parametrize("path", solved_samples(), ids=lambda path: path.name)
def test_positions_that_are_pasted_back_give_the_same_layout(user, path, source):
    project = ls.load(path)
    problem, layout = project.scenarios[0].problem, project.scenarios[0].layout
    user.open(project)
    if source == "export":
        table = kind_of(problem).tables(problem, layout)[0]
        text = "\n".join("\t".join(map(str, row)) for row in (table.headers, *table.rows))
    else:
        user.page.tables.tables[PLACEMENTS].selectAll()
        user.page.tables.tables[PLACEMENTS].copy()
        text = QApplication.clipboard().text()
    user.document.edit("Clear", user.document.scenario.replace(layout=None), select=())
    user.paste_into("Positions", text)
    assert poses(user.placements) == poses(layout.placements), user.status
    assert not user.document.analysis.score.violations


@pytest.mark.parametrize("path", RELEASED[:4], ids=lambda path: path.name)
def test_no_tool_is_left_half_way_in_a_frozen_scenario(user, path):
    user.open(ls.load(path))
    user.page.workspace.scenarios.freeze.trigger()
    survey = user.document.scenario
    left, bottom, right, top = user.canvas.drawing.bounds
    user.canvas.setFocus()
    user.press("Shift+R")
    user.drag((left, bottom), ((left + right) / 2, (bottom + top) / 2))
    assert user.document.scenario is survey and "frozen" in user.status
    assert not user.canvas.tool.busy


@pytest.mark.parametrize("quantity", [1, 2])
def test_a_bar_in_a_chart_does_not_resize_the_other_pieces(user, quantity):
    problem = ls.BoxesProblem(
        axes=("x",),
        containers=[{"id": "Rod", "size": (10,)}],
        items=[{"id": "Leg", "size": (3,), "quantity": quantity}],
    )
    piece = ls.Placement(item="Leg", container="Rod", center=(1.5,), size=(3,))
    user.open(project_of(problem, ls.Layout(placements=[piece])))
    handles = user.canvas.view.handles(user.document.scenario, Ref(PLACEMENTS, 0))
    assert bool(handles) == (quantity == 1)


def test_a_thin_polygon_is_moved_by_its_middle(user):
    wall = ls.Polygon(points=[(2, 10), (18, 10), (18.5, 10.3), (2.5, 10.3)])
    problem = fair(box(0, 0, 20, 20)).replace(zones=[{"id": "Wall", "shape": wall}])
    user.open(project_of(problem))
    user.document.select([Ref("zones", 0)])
    user.canvas.zoom(25 / user.canvas.viewport.scale)
    user.drag((10.1, 10.15), (10.1, 13))
    moved = user.problem.zones[0].shape
    assert len(moved.points) == 4 and moved.bounds[1] > 12


def test_a_rack_with_a_locked_zone_is_not_removed():
    zone = {"id": "Duct", "rack": 1, "shape": ls.Circle(center=(0, 0), radius=0.1)}
    problem = ls.RacksProblem.blank().replace(racks=(0, 0.5), zones=[zone])
    with pytest.raises(ls.InputError, match="Duct is locked on rack 2"):
        with_racks(ls.Scenario(problem=problem, locked=["Duct"]), [0])


def test_a_rack_is_known_by_its_height_as_that_is_shown():
    zone = {"id": "Duct", "rack": 2, "shape": ls.Circle(center=(0, 0), radius=0.1)}
    problem = ls.RacksProblem.blank().replace(racks=(0, 1 / 3, 2 / 3), zones=[zone])
    after = with_racks(ls.Scenario(problem=problem), [0, 0.666666666667, 0.9])
    assert after.problem.zones[0].rack == 1
