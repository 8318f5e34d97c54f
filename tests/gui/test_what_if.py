import pytest
from PySide6.QtTest import QTest

import layout_studio as ls
from layout_studio.gui.what_if.compare import CompareWindow
from layout_studio.gui.what_if.sweep import SweepStudy
from layout_studio.gui.what_if.zone_costs import ZoneCostsStudy
from tests.gui.user import LEFT
from tests.support import box, case, fair, project_of, solved


@pytest.fixture
def user(user):
    user.open(solved(fair(box(0, 0, 42, 30), zones=[box(0, 0, 6, 12)])))
    return user


def test_a_fair_follows_the_drag_and_undoes_in_one_step(user):
    before = user.document.project
    user.window.solving.auto.trigger()
    user.grab((3, 6))
    user.move((3, -6))
    user.wait()
    assert (user.objective, user.page.readouts.change.text()) == ("100", "+8")
    user.drop((3, 0))
    user.wait()
    assert (user.objective, user.page.readouts.change.text()) == ("96", "+4")
    assert user.document.history.count() == 1
    user.press("Ctrl+Z")
    user.wait()
    assert user.document.project == before


@pytest.mark.parametrize(
    "setting", [{"angle": "best"}, {"access": {"passage": 2, "entrances": [(21, 0)]}}]
)
def test_a_fair_that_needs_a_search_follows_the_drag_and_is_searched_after_it(user, setting):
    user.open(solved(fair(box(0, 0, 42, 30), zones=[box(0, 0, 12, 12)], **setting)))
    before = len(user.placements)
    user.window.solving.auto.trigger()
    user.grab((6, 6))
    user.move((6, -4))
    user.wait()
    shown = user.document.scenario
    assert len(shown.layout.placements) > before
    assert (shown.out_of_date, shown.layout.status) == (False, "feasible")
    assert user.problems == ["No problems."]
    user.drop((6, -4))
    user.wait()
    assert user.document.scenario.layout.objective == ls.solve(user.problem).objective
    assert user.document.history.count() == 1


@pytest.mark.parametrize("name", ["fair-seafront", "line-50x20", "boxes-plant-11", "racks-cone-45"])
def test_no_stale_result_lands_among_rapid_edits(user, name):
    user.open(project_of(case(name).problem))
    user.window.solving.time_limit.setValue(2)
    user.window.solving.auto.trigger()
    landed = []
    user.window.solver.progressed.connect(
        lambda layout: landed.append(layout.fingerprint == user.problem.fingerprint())
    )
    for step in range(1, 9):
        user.set("Aisle width" if name.startswith("fair") else "Clearance", f"0.00{step}")
        user.qtbot.wait(10 * step)
    user.wait()
    assert landed and all(landed)
    assert (user.document.scenario.out_of_date, user.problems) == (False, ["No problems."])


def test_scenarios_are_duplicated_solved_and_compared(user):
    user.press("Ctrl+T")
    user.click((3, 6))
    user.set("Switched on", False)
    user.press("Ctrl+F5")
    user.wait()
    assert [s.layout.objective for s in user.document.project.scenarios] == [92, 100]
    user.press("Ctrl+K")
    window = user.dialog(CompareWindow)
    assert [one.text() for one in window.legend.values()] == [
        "■ 1 went",
        "■ 0 moved",
        "■ 8 appeared",
    ]
    assert [window.table.item(0, column).text() for column in (0, 1)] == ["92", "100"]
    window.surfaces[0].zoom(3)
    assert window.surfaces[1].viewport.scale == window.surfaces[0].viewport.scale


def test_the_cost_of_each_zone(user):
    user.window.what_if.zone_costs.trigger()
    assert user.dialog(ZoneCostsStudy).list.item(0).text() == "Zone 1 costs 8 stands"


def test_a_point_of_a_sweep_becomes_a_scenario(user):
    user.window.what_if.sweep.trigger()
    study = user.dialog(SweepStudy)
    study.number.setCurrentText("Aisle width")
    user.push(study.run_button)
    user.wait()
    QTest.mouseClick(study.plot, LEFT, pos=study.plot.position_of(1))
    scenario = user.document.scenario
    assert (scenario.name, scenario.problem.aisle) == ("Aisle width 1.8 m", 1.8)
    assert scenario.layout.objective == ls.solve(scenario.problem).objective
