"""What exporters read."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from layout_studio.core.appendix import Appendix
from layout_studio.core.drawing import Drawing, View
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout
from layout_studio.core.score import Figure, Score
from layout_studio.core.shapes import Bounds
from layout_studio.core.solids import Scene
from layout_studio.core.table import Table
from layout_studio.core.units import counted
from layout_studio.kinds.kind import Kind
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Project, Scenario

# Each with its short and long side in millimetres.
PAPERS = {
    "A4": (210.0, 297.0),
    "A3": (297.0, 420.0),
    "A2": (420.0, 594.0),
    "A1": (594.0, 841.0),
    "A0": (841.0, 1189.0),
    "Letter": (215.9, 279.4),
}
USUAL_PAPER = "A3"


@dataclass(frozen=True)
class ExportContent:
    """A scenario with its score, drawing and tables, each made when first needed.

    `scale` is a sheet's N of 1:N; without one, the largest that fits. `table` is a CSV's title.
    Without `prices`, tables, figures and colours tell none.
    """

    project: Project
    scenario: Scenario
    paper: str = USUAL_PAPER
    scale: float | None = None
    table: str | None = None
    prices: bool = True

    def __post_init__(self) -> None:
        if self.paper not in PAPERS:
            raise InputError(f'There is no paper "{self.paper}". Use: {", ".join(PAPERS)}.')
        if self.scale is not None and not 0 < self.scale < math.inf:
            raise InputError("The scale must be a number above 0, such as 200 for 1:200.")

    @property
    def kind(self) -> Kind[Any]:
        return kind_of(self.scenario.problem)

    @property
    def layout(self) -> Layout:
        return self.scenario.layout or Layout()

    @property
    def title(self) -> str:
        several = len(self.project.scenarios) > 1
        return f"{self.project.name} – {self.scenario.name}" if several else self.project.name

    @cached_property
    def score(self) -> Score:
        return self.kind.score(self.scenario.problem, self.layout)

    @cached_property
    def drawing(self) -> Drawing:
        problem = self.scenario.problem
        shown = problem if self.prices else self.kind.drawn_without_prices(problem)
        return self.kind.draw(shown, self.layout)

    @cached_property
    def views(self) -> list[View]:
        if self.drawing.bounds is None:
            raise InputError("There is nothing to draw yet: the scenario is empty.")
        views = self.kind.views
        found = views(self.scenario.problem, self.layout) if views else [View("Plan", self.drawing)]
        return [view for view in found if view.drawing.bounds]

    @cached_property
    def appendices(self) -> list[Appendix]:
        return self.kind.appendices(self.scenario.problem, self.layout)

    @cached_property
    def scene(self) -> Scene | None:
        scene = self.kind.scene
        return scene(self.scenario.problem, self.layout) if scene else None

    @property
    def bounds(self) -> Bounds:
        bounds = self.drawing.bounds or self.views[0].drawing.bounds
        assert bounds is not None
        return bounds

    @cached_property
    def tables(self) -> list[Table]:
        tables = self.kind.tables(self.scenario.problem, self.layout)
        return [table.without(self._left_out) for table in tables]

    @property
    def figures(self) -> list[Figure]:
        figures = [self.score.headline, *self.score.figures] if self.scenario.layout else []
        return [one for one in figures if one.label not in self._left_out]

    @property
    def _left_out(self) -> frozenset[str]:
        return frozenset() if self.prices else self.kind.price_titles

    @property
    def key_figures(self) -> list[Figure]:
        return [one for one in self.figures if not one.detail]

    @property
    def summary(self) -> str:
        """The key figures in one line."""
        figures = self.key_figures[:4]
        return "   ".join(f"{one.label}: {one.text(self.project.units)}" for one in figures)

    @cached_property
    def warnings(self) -> list[str]:
        warnings = self.scenario.problem.warnings()
        if self.scenario.layout is None:
            return [*warnings, "The scenario has not been solved, so only the problem is shown."]
        if self.scenario.out_of_date and (self.layout.method or self.score.violations):
            warnings.append("The layout is out of date: the problem has changed since it was made.")
        if violations := self.score.violations:
            count = counted(len(violations), "violation")
            warnings.append(f"The layout has {count}. The first: {violations[0]}.")
        return warnings
