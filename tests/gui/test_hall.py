import pytest
from PySide6.QtTest import QTest

from layout_studio.gui.kinds.fair.angle_study import AngleStudy
from tests.gui.user import LEFT
from tests.support import box, fair, project_of, solved

LEANING = {"type": "polygon", "points": [(0, 0), (24, 18), (9, 38), (-15, 20)]}


def test_an_entrance_makes_a_hall_in_which_every_stand_is_reached(user):
    user.open(solved(fair(box(0, 0, 42, 30))))
    user.press("E")
    user.click((21, 0))
    user.press("Esc")
    assert user.problem.access.entrances == ((21, 0),)
    assert any("cannot be reached" in problem for problem in user.problems)
    user.solve()
    assert user.document.analysis.faults == []
    assert 80 <= len(user.placements) < 100

    before = user.picture()
    user.page.workspace.view_actions[1].trigger()
    user.qtbot.waitUntil(lambda: user.picture() != before)

    user.drag((21, 0), (42, 15))
    assert user.problem.access.entrances == ((42, 15),)
    user.double_click((42, 15))
    assert user.problem.access is None


def test_a_stand_added_by_hand_keeps_its_place_and_exhibitor(user):
    user.open(project_of(fair(box(0, 0, 42, 30))))
    user.press("S")
    user.type("10.5,10.5")
    user.set("Name", "Cheese and Co")
    user.solve()
    (kept,) = [stand for stand in user.placements if stand.locked]
    assert (kept.item, kept.center, kept.label) == ("1", (10.5, 10.5), "Cheese and Co")
    assert len(user.placements) > 80


def test_rows_follow_the_edge_that_is_clicked(user):
    user.open(project_of(fair(LEANING)))
    user.press("A")
    user.click((4.5, 19))
    assert "edge" in user.status
    user.click((12, 9))
    assert user.problem.angle == pytest.approx(126.869898)


def test_the_best_direction_can_be_fixed_or_picked_from_the_plot(user):
    user.open(solved(fair(LEANING)))
    upright = len(user.placements)
    user.set("Direction", "Best")
    user.solve()
    best = len(user.placements)
    assert best > upright
    user.set("Direction", "Fixed")
    user.solve()
    assert len(user.placements) == best

    next(iter(user.window.what_if.of_one_kind)).trigger()
    study = user.dialog(AngleStudy)
    assert f"{best} stands" in study.message.text()
    at = [angle % 180 for angle in study.angles].index(90)
    QTest.mouseClick(study.plot, LEFT, pos=study.plot.position_of(at))
    user.wait()
    assert user.problem.angle % 180 == pytest.approx(90, abs=3)
    assert not user.document.scenario.out_of_date


def test_cross_aisles_are_set_in_the_properties(user):
    user.open(project_of(fair(box(0, 0, 42, 24))))
    user.set("Cross aisle after", "2")
    user.solve()
    assert (user.problem.cross_aisles.width, len(user.placements)) == (3, 60)
    user.set("Cross aisle after", "")
    assert user.problem.cross_aisles is None


def test_the_plot_of_directions_leaves_another_scenario_alone(user):
    user.open(solved(fair(LEANING)))
    next(iter(user.window.what_if.of_one_kind)).trigger()
    study = user.dialog(AngleStudy)
    user.back_to_window()
    user.press("Ctrl+T")
    before = user.document.project
    QTest.mouseClick(study.plot, LEFT, pos=study.plot.position_of(40))
    assert study.message.text() == 'This plot is of the scenario "Base".'
    assert user.document.project == before
