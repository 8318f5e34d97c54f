"""Everything that the window shows about one problem and layout."""

from dataclasses import dataclass
from typing import Self

from layout_studio.core.drawing import Drawing
from layout_studio.core.errors import LayoutStudioError
from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.core.ref import Ref
from layout_studio.core.score import Figure, Score, Violation
from layout_studio.kinds.judge import Judge
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Scenario


@dataclass(frozen=True, eq=False)
class Analysis:
    """It holds no Qt object, so a solver's thread can make it and spare the window the work."""

    problem: Problem
    layout: Layout | None
    drawing: Drawing
    score: Score | None
    faults: list[Violation]
    culprits: frozenset[Ref]
    solvable: bool

    @classmethod
    def of(cls, problem: Problem, layout: Layout | None, judge: Judge | None = None) -> Self:
        kind = kind_of(problem)
        score = (judge or Judge(problem))(layout) if layout else None
        faults = list(score.violations) if score else []
        culprits = score.culprits if score else frozenset()
        solvable = False
        try:
            if getattr(problem, problem.named_groups[0]):  # An empty canvas has its own hint.
                kind.check(problem.active())
                solvable = True
        except LayoutStudioError as error:
            # Zones and links are numbered differently where some are switched off.
            same = problem.active() is problem
            subjects = tuple(
                ref for ref in error.subjects if same or ref.group in ("items", "areas")
            )
            obstacle = Violation(str(error).removesuffix("."), subjects)
            faults = [obstacle, *(fault for fault in faults if fault.message != obstacle.message)]
            culprits |= frozenset(subjects)
        return cls(
            problem,
            layout,
            kind.draw(problem, layout or Layout()),
            score,
            faults,
            culprits,
            solvable,
        )

    def describes(self, scenario: Scenario) -> bool:
        return self.problem is scenario.problem and self.layout is scenario.layout

    @property
    def objective_name(self) -> str:
        return (self.score or kind_of(self.problem).score(self.problem, Layout())).headline.label

    @property
    def headline(self) -> Figure | None:
        return self.score.headline if self.score else None
