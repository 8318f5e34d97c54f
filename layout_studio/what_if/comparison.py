"""A project's scenarios side by side."""

from layout_studio.core.score import Score
from layout_studio.core.table import Table
from layout_studio.core.units import counted
from layout_studio.kinds.dispatch import score
from layout_studio.project import Project, Scenario


def comparison(project: Project) -> Table:
    """One column per scenario and one row per figure."""
    scores = [score(s.problem, s.layout) if s.layout else None for s in project.scenarios]
    columns = [
        {f.label: f.text(project.units) for f in (one.headline, *one.figures)} if one else {}
        for one in scores
    ]
    labels = dict.fromkeys(label for column in columns for label in column)
    return Table(
        "Scenarios",
        ("", *(scenario.name for scenario in project.scenarios)),
        [
            *((label, *(column.get(label, "") for column in columns)) for label in labels),
            ("Status", *map(standing, project.scenarios, scores)),
        ],
    )


def standing(scenario: Scenario, verdict: Score | None) -> str:
    """How far the scenario's layout can be trusted, in a few words.

    One that was placed or changed by hand is not out of date as long as it is valid.
    """
    if scenario.layout is None or verdict is None:
        return "not solved"
    faults = [counted(len(verdict.violations), "violation")] if verdict.violations else []
    if scenario.out_of_date and (faults or scenario.layout.method):
        faults.append("out of date")
    if faults:
        return ", ".join(faults)
    claimed = scenario.layout.objective
    if scenario.layout.status != "optimal" or claimed is None or scenario.out_of_date:
        return "valid"
    scale = max(abs(claimed), scenario.problem.objective_scale)
    unchanged = abs(claimed - verdict.objective) <= 1e-6 * scale
    return f"proved best {scenario.problem.proof_scope}".strip() if unchanged else "valid"
