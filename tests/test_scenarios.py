"""Frozen scenarios, other units, and the version in which a project is saved."""

import json
import shutil

import pytest

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.core.bundled import bundled
from tests.support import RELEASED, case, fault_path, project_of

SAMPLES = sorted(bundled("sample_projects").glob("*.layout.json"))


def version_saved(project, path):
    ls.save(project, path)
    assert ls.load(path) == project
    return json.loads(path.read_text("utf-8"))["version"]


def test_a_project_is_saved_as_the_lowest_version_that_holds_it(tmp_path):
    path, project = tmp_path / "a", ls.load(RELEASED[0])
    scenario = project.scenarios[0]
    assert version_saved(project, path) == 1
    frozen = project.with_scenario(0, scenario.replace(frozen=True))
    assert version_saved(frozen, path) == 2
    assert version_saved(frozen.with_scenario(0, scenario), path) == 1
    oven = case("boxes-oven-1").problem
    assert version_saved(project_of(oven.replace(time_clearance=0)), path) == 2


def test_a_frozen_scenario_can_only_be_renamed_or_unfrozen():
    frozen = ls.load(RELEASED[0]).scenarios[0].replace(frozen=True)
    project = ls.Project(scenarios=[frozen])
    assert project.with_scenario(0, frozen.replace(name="As is")).scenarios[0].frozen
    with pytest.raises(ls.InputError, match="frozen"):
        project.with_scenario(0, frozen.replace(layout=None))


def test_solving_all_passes_over_frozen_and_impossible_scenarios(tmp_path, capsys):
    path = shutil.copy(fault_path("first-scenario-impossible"), tmp_path / "a.layout.json")
    impossible, possible = ls.load(path).scenarios
    survey = possible.replace(name="As is", frozen=True)
    ls.save(ls.Project(scenarios=[impossible, survey, possible]), path)
    assert main(["solve", str(path), "--all"]) == 1
    assert [one.layout is not None for one in ls.load(path).scenarios] == [False, False, True]
    assert capsys.readouterr().err.startswith("Base: ")
    assert main(["solve", str(path), "--scenario", "As is"]) == 2
    assert "frozen" in capsys.readouterr().err


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_converting_keeps_every_layout_valid_and_comes_back_to_the_same_numbers(path):
    project = ls.load(path)
    before = project.scenarios[0]
    for units in ("mm", "ft"):
        converted = project.converted(units)
        after, back = converted.scenarios[0], converted.converted(project.units).scenarios[0]
        score = ls.score(after.problem, after.layout)
        assert score.violations == [] and not after.out_of_date
        assert score.objective == pytest.approx(after.layout.objective, abs=1e-6)
        assert after.layout.status == before.layout.status
        if before.problem.kind != "racks" and getattr(before.problem, "goal", "") != "fill":
            assert score.objective == pytest.approx(before.layout.objective)
        assert back.problem.fingerprint() == before.problem.fingerprint()


def test_converting_changes_lengths_and_leaves_times_masses_and_the_map():
    oven = ls.BoxesProblem(
        axes=("x", "time"),
        clearance=0.1,
        containers=[{"id": "Oven", "size": (2, 8), "extent_cost": 3}],
        items=[{"id": "Battery", "size": (0.22, 4), "mass": 5}],
    )
    underlay = {"type": "lines", "name": "Walls", "lines": [[(0, 0), (1, 2)]]}
    place = {"crs": "EPSG:25832", "origin": (565_400, 5_934_300)}
    project = project_of(oven, underlays=[underlay], georeference=place).converted("mm")
    problem = project.scenarios[0].problem
    assert (problem.items[0].size, problem.items[0].mass) == ((220, 4), 5)
    assert (problem.clearances, problem.containers[0].extent_cost) == ((100, 0.1), (0.003, 3))
    assert project.underlays[0].lines == (((0, 0), (1000, 2000)),)
    assert project.georeference.origin == place["origin"] and problem.units == "mm"


def test_converting_scales_moments_of_inertia_by_the_square():
    module = ls.RacksProblem.blank().replace(inertia={"axial": (2, None, None)}, tolerance=0.01)
    problem = project_of(module).converted("cm").scenarios[0].problem
    assert (problem.inertia.axial[0], problem.tolerance) == (20_000, 1)


def test_a_path_is_a_zone_on_a_rack_too(tmp_path):
    duct = ls.PathShape(points=((-1, 0), (0, 0), (0, 1)), width=0.2)
    unit = ls.racks.Item(id="Unit", mass=1, shape=ls.racks.Cylinder(radius=0.1, height=0.1))
    zones = [ls.racks.Zone(id="Duct", rack=0, shape=duct)]
    problem = ls.RacksProblem.blank().replace(items=[unit], zones=zones)
    layout = ls.solve(problem, time_limit=None, threads=1, steps=20)
    assert layout.objective == pytest.approx(0.2, abs=1e-3)
    assert version_saved(project_of(problem, layout), tmp_path / "a") == 2
    assert ls.export(project_of(problem, layout), tmp_path / "a.glb") == []
