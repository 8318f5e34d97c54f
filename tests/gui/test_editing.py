import pytest
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from layout_studio.core.geometry import area_of
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Circle, Polygon
from layout_studio.gui.canvas.typed import typed_point
from layout_studio.gui.widgets.numbers import parse_length
from layout_studio.gui.widgets.theme import theme
from layout_studio.rendering.palette import DARK
from tests.gui.user import CONTROL, LEFT, SHIFT
from tests.support import box, fair, project_of

ZONE, OTHER = Ref("zones", 0), Ref("zones", 1)


@pytest.fixture
def user(user):
    user.open(
        project_of(fair(box(0, 0, 60, 40), zones=[box(10, 10, 20, 20), box(30.3, 10.3, 35, 15)]))
    )
    return user


def shape(user, index=0):
    return user.problem.zones[index].shape


def test_a_polygon_from_typed_lengths(user):
    user.press("Shift+P")
    user.type("5,25", "@10,0", "@4<90")
    user.move((2, 29), buttons=Qt.MouseButton.NoButton)
    user.type("12.5")
    user.press("Return")
    assert shape(user, 2).points == ((5, 25), (15, 25), (15, 29), (2.5, 29))


def test_a_polygon_closes_at_its_first_point_but_not_across_itself(user):
    user.press("Shift+P")
    for point in ((40, 20), (50, 30), (50, 20), (40, 30), (40, 20)):
        user.click(point)
    assert "crosses itself" in user.status
    user.press("Backspace")
    user.click((40, 20))
    assert area_of(shape(user, 2)) == 50


def test_a_circle_with_a_typed_radius(user):
    user.press("Shift+C")
    user.click((45, 25))
    user.type("250cm")
    assert shape(user, 2) == Circle(center=(45, 25), radius=2.5)


def test_cutting_a_hole(user):
    user.press("X")
    user.type("40,20", "@10,0", "@0,10", "40,20")
    assert area_of(user.problem.areas[0].shape) == 2350


def test_escape_cancels_a_drag(user):
    user.grab((15, 15))
    user.move((25, 25))
    assert shape(user) == box(20, 20, 30, 30)
    user.press("Esc")
    user.drop((25, 25))
    assert (shape(user), user.document.modified) == (box(10, 10, 20, 20), False)


def test_snapping_to_a_vertex_and_ctrl_inverting_it(user):
    user.drag((19, 19), (29.2, 9.2))
    assert shape(user).bounds[2:] == (30.3, 10.3)
    user.press("Ctrl+Z")
    user.drag((19, 19), (29.0, 9.0), CONTROL)
    assert shape(user).bounds[2:] == pytest.approx((30, 10), abs=0.15)


def test_resizing_turning_and_editing_points(user):
    user.click((15, 15))
    user.drag((20, 15), (26, 15))
    assert shape(user) == box(10, 10, 26, 20)
    user.drag((18, 20 + 30 / user.canvas.viewport.scale), (5, 15))
    assert shape(user).bounds == (13, 7, 23, 23)
    user.double_click((23, 11))
    user.drag((23, 11), (27, 11))
    assert area_of(shape(user)) == 160 + 32
    user.double_click((27, 11))
    assert len(shape(user).points) == 4


def test_one_selection_for_canvas_outline_and_table(user):
    user.drag((5, 5), (40, 25))
    assert user.document.selection == {ZONE, OTHER}
    user.click((15, 15), SHIFT)
    outline, table = user.page.outline, user.page.tables.tables["zones"]
    assert outline.selectedItems() == [outline.row(OTHER)]
    assert {index.row() for index in table.selectedIndexes()} == {1}
    QTest.mouseClick(
        outline.viewport(), LEFT, pos=outline.visualItemRect(outline.row(ZONE)).center()
    )
    assert user.document.selection == {ZONE}
    for panel in ("Ctrl+2", "Ctrl+3", "Ctrl+4"):
        user.document.select([ZONE])
        user.press(panel, "Esc")
        assert not user.document.selection


def test_nudge_copy_rename_hide_lock_and_undo_it_all(user):
    before = user.document.project
    user.click((15, 15))
    user.press("Right", "Ctrl+C", "Ctrl+V", "F2")
    user.type("Kiosk")
    assert [zone.id for zone in user.problem.zones] == ["Zone 1", "Zone 2", "Kiosk"]
    assert shape(user) == box(11, 10, 21, 20)
    user.canvas.setFocus()
    user.press("Ctrl+Shift+H")
    user.click((18, 12))
    user.press("Ctrl+L", "Del")
    assert (user.document.scenario.locked, "locked" in user.status) == (("Zone 1",), True)
    user.press(*["Ctrl+Z"] * 5)
    assert user.document.project == before


def test_properties_take_good_values_and_explain_bad_ones(user):
    user.set("Aisle width", "2,5")
    user.set("Arrangement", "Single rows")
    user.set("Depth", "0")
    assert (user.problem.aisle, user.problem.strips, user.problem.stand.depth) == (2.5, "single", 3)
    assert user.page.properties.notice.text() == "Depth: should be greater than 0"


def test_pasting_cells_is_all_or_nothing(user):
    user.document.select([ZONE])
    user.paste_into("Zones", "Stage\t2\nBar\tx\n")
    assert user.status == 'Row 2, Keep clear: "x" is not a number.'
    user.paste_into("Zones", "Stage\t2\r\nBar\t0,5\r\n")
    assert [(z.id, z.clearance) for z in user.problem.zones] == [("Stage", 2), ("Bar", 0.5)]


def test_a_self_crossing_outline_is_listed_and_kept(user):
    user.open(project_of(fair(Polygon(points=[(0, 0), (9, 9), (9, 0), (0, 9)]))))
    assert user.problems == ["Area 1 has an outline that crosses itself at (4.5; 4.5)"]


def test_the_wheel_zooms_at_the_pointer_and_f_fits(user):
    home, place = user.canvas.viewport, QPointF(200, 150)
    still = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        user.canvas, QWheelEvent(place, place, QPoint(), QPoint(0, 360), *still, False)
    )
    assert user.canvas.viewport.scale > home.scale
    assert user.canvas.viewport.to_world(200, 150) == pytest.approx(home.to_world(200, 150))
    user.press("F")
    assert user.canvas.viewport == home


def test_the_dark_theme_reaches_the_canvas(user):
    theme().set_mode("dark")
    corner = user.picture().pixelColor(1, 1).name()
    theme().set_mode("light")
    assert corner == DARK.panel


def test_typing_with_a_decimal_comma():
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        assert typed_point("12,5", (0, 0), (0, 1), "m") == (0, 12.5)
        assert typed_point("@1,5;2", (1, 1), (0, 1), "m") == (2.5, 3)
        assert parse_length("1.250,5 mm", "m") == 1.2505
    finally:
        QLocale.setDefault(usual)
