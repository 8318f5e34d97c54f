"""What scripts and saved projects are told, where no solver is involved."""

import pytest

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.what_if.comparison import standing


def pair(cost, second):
    problem = ls.LineProblem(
        length=10,
        items=[{"id": name, "length": 1} for name in "AB"],
        links=[{"from": "A", "to": "B", "cost": cost}],
    )
    placements = [ls.Placement(item="A", center=(1,)), ls.Placement(item="B", center=(second,))]
    layout = ls.Layout(status="optimal", objective=cost, placements=placements)
    return ls.Scenario(problem=problem, layout=layout)


@pytest.mark.parametrize("cost", [1e-9, 1])
@pytest.mark.parametrize(("second", "text"), [(2, "proved best"), (9, "valid")])
def test_a_proof_does_not_cover_positions_changed_in_the_file(cost, second, text):
    scenario = pair(cost, second)
    assert standing(scenario, ls.score(scenario.problem, scenario.layout)) == text


def test_solving_only_frozen_scenarios_still_writes_the_output(tmp_path):
    project = ls.Project(scenarios=[pair(1, 9).replace(frozen=True)])
    source, output = tmp_path / "in.layout.json", tmp_path / "out.layout.json"
    ls.save(project, source)
    assert main(["solve", str(source), "--all", "-o", str(output)]) == 0
    assert ls.load(output) == project


def test_a_single_placement_can_be_checked():
    problem = pair(1, 2).problem
    assert problem.placement_fault(ls.Placement(item="A", center=(1,))) is None
    assert problem.placement_fault(ls.Placement(item="A", center=(1, 2))).startswith("center: ")
