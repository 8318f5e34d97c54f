import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import layout_studio as ls
from layout_studio.core.ref import Ref
from layout_studio.gui.view3d.panel import opengl_works
from tests.gui.user import LEFT
from tests.support import project_of


def stack(*axes):
    """Two cubes, the second beyond the first on the last axis."""
    size = (2,) * len(axes)
    problem = ls.BoxesProblem(
        axes=axes,
        containers=[{"id": "Bin", "size": (2,) * (len(axes) - 1) + (4,)}],
        items=[{"id": "Cube", "size": size, "quantity": 2}],
    )
    centers = [(1,) * (len(axes) - 1) + (last,) for last in (1, 3)]
    pieces = [ls.Placement(item="Cube", container="Bin", center=c, size=size) for c in centers]
    return project_of(problem, ls.Layout(placements=pieces))


def shown_pieces(user):
    user.qtbot.wait(20)
    scene = user.page.workspace.stage.scene_panel.view.scene
    return [solid.ref.position for solid in scene if solid.ref.group == "placements"]


def test_a_plant_floor_is_drawn_turned_locked_and_solved(user):
    user.start("Plant floor")
    user.press("Shift+R")
    user.drag((0, 0), (4, 30))
    user.press("O")
    user.drag((10, 10), (18, 14))
    user.drag((30, 20), (36, 26))
    user.press("L")
    user.drag((14, 12), (33, 23))
    assert user.objective == "30"
    user.press("V")
    user.grab((35, 25))
    user.move((30, 25))
    assert user.objective == "25"
    user.drop((30, 25))
    user.click((11, 13))
    user.press("T", "Ctrl+L")
    user.solve()
    assert (user.placements[0].center, user.placements[0].size) == ((14, 12), (4, 8))
    assert user.objective == "6"


def test_a_schedule_with_set_up_times(user):
    user.start("Machine schedule")
    user.paste_into("Items", "Red\t60\nBlue\t90\n")
    user.paste_into("Gaps", "Red\tBlue\t30\nBlue\tRed\t10\n")
    user.solve()
    assert user.objective == "160"
    (set_up,) = [mark for mark in user.canvas.drawing if mark.layer == "Set-up"]
    assert set_up.bounds[::2] == (90, 100)


def test_a_load_lists_what_is_left_out(user):
    user.start("Container load")
    user.paste_into("Items", "Crate\t4\t2.3\t2\t4\n")
    user.solve()
    left_out = user.page.tables.widget(user.page.tables.count() - 2)
    assert left_out.item(0).text() == "1 × Crate"


def test_the_3d_view_selects_and_cuts_away(user):
    user.open(stack("x", "y", "z"))
    panel = user.page.workspace.stage.scene_panel
    assert (shown_pieces(user), type(panel.view).__name__ == "GlView") == ([0, 1], opengl_works())
    QTest.mouseClick(panel.view, LEFT, pos=panel.view.rect().center() - QPoint(10, 40))
    assert user.document.selection == {Ref("placements", 1)}
    panel.cut.setValue(400)
    assert shown_pieces(user) == [0]


def test_the_side_view_moves_along_z(user):
    user.open(stack("x", "y", "z"))
    user.canvas_index = 1
    user.drag((1, 3), (1, 2))
    assert user.placements[1].center == pytest.approx((1, 1, 2))
    assert user.problems == ["Cube overlaps Cube by 1 m"]


def test_a_misnamed_axis_is_listed_but_not_counted(user):
    project = stack("x", "height")
    user.open(project)
    assert user.problems == project.scenarios[0].problem.warnings() != []
    assert user.document.analysis.faults == []
    user.drag((1, 3), (1, 2))
    user.page.tables.problems.itemActivated.emit(user.page.tables.problems.item(1))
    assert user.document.selection == {Ref("placements", 0), Ref("placements", 1)}


def test_the_slider_shows_one_moment(user):
    user.open(stack("x", "y", "z", "time"))
    assert shown_pieces(user) == [0]
    user.page.workspace.stage.time.setValue(750)
    assert shown_pieces(user) == [1]
    user.document.select([Ref("containers", 0)])
    user.set("Duration", "2")
    assert shown_pieces(user) == [0]


def test_two_pieces_of_one_item_are_not_linked(user):
    user.open(stack("x", "y"))
    user.press("L")
    user.drag((1, 1), (1, 3))
    assert user.problem.links == ()


def test_changing_the_axes_rebuilds_the_window(user):
    user.open(stack("x", "y", "z"))
    user.set("Axes", "x, z")
    assert (user.problem.containers[0].size, len(user.page.workspace.stage.canvases)) == ((2, 4), 1)
    user.press("Ctrl+Z")
    assert shown_pieces(user) == [0, 1]
