"""The sheet for a fire marshal: the routes, the limits that were used, and the exits."""

from dataclasses import replace

from layout_studio.core.appendix import Appendix
from layout_studio.core.drawing import Drawing, Labels, Mark, Role, View
from layout_studio.core.layout import Layout
from layout_studio.core.score import Figure
from layout_studio.core.table import Cell, Table
from layout_studio.core.units import format_number
from layout_studio.kinds.fair.drawing.colours import GREY
from layout_studio.kinds.fair.drawing.plan import draw
from layout_studio.kinds.fair.drawing.routes import route_marks
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.scoring import egress, exits
from layout_studio.kinds.fair.scoring.escape import Escape
from layout_studio.kinds.fair.scoring.evaluation import Evaluation

_NOTE = "These figures help planning, and do not show compliance with any code."


def appendices(problem: FairProblem, layout: Layout) -> list[Appendix]:
    fair = Evaluation(problem, layout)
    if not (problem.exits and layout.placements and fair.escape):
        return []
    drawing = Drawing([*map(_plain, draw(problem, layout)), *route_marks(fair)])
    figures = [*egress.figures(fair), *exits.figures(fair)]
    tables = [_limits(problem, figures), _exits(problem, fair.escape)]
    return [Appendix(View("Ways out", drawing), figures, tables, _NOTE)]


def _plain(mark: Mark) -> Mark:
    """Stands are grey and have only their numbers, so that the routes stand out."""
    if mark.role is not Role.ITEM:
        return mark
    if isinstance(mark, Labels):
        numbers = (mark.texts, *mark.shorter)[-1]
        return replace(mark, texts=numbers, shorter=[numbers])
    return replace(mark, tone=GREY, meaning="")


def _limits(problem: FairProblem, figures: list[Figure]) -> Table:
    rules, access, length = problem.egress, problem.access, problem.length_text
    assert rules and access
    found = {one.key: one.text(problem.units) for one in figures}

    def at_most(limit: float | None) -> str:
        return "no limit" if limit is None else f"at most {length(limit)}"

    needed = found.get("exit_width_needed")
    rows: list[tuple[Cell, ...]] = [
        ("Aisle", length(problem.aisle), ""),
        ("Passage", f"at least {length(access.passage)}", ""),
        ("Clear space at exits", f"at least {length(rules.clear)}", ""),
        ("Longest escape", at_most(rules.max_travel), found["longest_escape"]),
        ("Longest dead end", at_most(rules.max_dead_end), found["longest_dead_end"]),
        ("People", format_number(rules.people) if rules.people else "not given", ""),
        ("Exit width per person", _per_person(rules.width_per_person, problem), ""),
        ("Exit width", f"{needed} needed" if needed else "", f"{found['exit_width']} available"),
    ]
    return Table("Ways out: limits", ("Figure", "Planned with", "In this plan"), rows)


def _per_person(width: float, problem: FairProblem) -> str:
    return f"{width:.4g} {problem.units}" if width else "not given"


def _exits(problem: FairProblem, escape: Escape) -> Table:
    """A width is what lies in the wall, as in the sum that is available."""
    rows: list[tuple[Cell, ...]] = [
        (one.id, round(door.length, 2), "yes" if usable else "no")
        for one, door, usable in zip(problem.exits, escape.doors, escape.usable, strict=True)
    ]
    return Table("Ways out: exits", ("Exit", f"Width ({problem.units})", "Can be reached"), rows)
