"""What a kind of problem provides to the rest of the program."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from layout_studio.core.drawing import Drawing, View
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.core.shapes import Shape
from layout_studio.core.solids import Scene
from layout_studio.core.table import Table
from layout_studio.core.units import Unit
from layout_studio.core.value import Value
from layout_studio.solving.method import Method

P = TypeVar("P", bound=Problem)

_recent_scores: deque[tuple[Problem, object, Score]] = deque(maxlen=2)


@dataclass(frozen=True)
class Kind(Generic[P]):
    """`check` raises InputError or NoLayoutError if it can tell, quickly, that solving is futile.

    `score` and `draw` accept any well-formed problem and layout, however unfinished.
    `views` gives all the pictures that an export shows, where `draw` alone is not enough.
    `model_module` has a function `export_model(problem, locked)` that gives a PuLP model.
    `from_shape` makes an entry from a name and an outline, for each list that can be drawn.
    `carry_over` gives new placements what the user typed into an earlier layout.
    `outmoded` says that a layout, though valid, is not of the sort that the problem now asks for.
    """

    name: str
    title: str
    summary: str
    problem_type: type[P]
    blank: Callable[[Unit], P]
    check: Callable[[P], None]
    score: Callable[[P, Layout], Score]
    draw: Callable[[P, Layout], Drawing]
    tables: Callable[[P, Layout], list[Table]]
    methods: tuple[Method, ...]
    views: Callable[[P, Layout], list[View]] | None = None
    scene: Callable[[P, Layout], Scene | None] | None = None
    model_module: str | None = None
    from_shape: Mapping[str, Callable[[P, str, Shape], Value]] = field(default_factory=dict)
    carry_over: Callable[[P, Layout, Sequence[Placement]], Sequence[Placement]] | None = None
    outmoded: Callable[[P, Layout], bool] = lambda _problem, _layout: False

    def judged(self, problem: P, layout: Layout) -> Score:
        """The score, which is not worked out again for a layout that a solver has just offered."""
        for judged_problem, placements, score in tuple(_recent_scores):
            if judged_problem is problem and placements is layout.placements:
                return score
        score = self.score(problem, layout)
        _recent_scores.append((problem, layout.placements, score))
        return score

    def method(self, name: str) -> Method:
        for method in self.methods:
            if method.name == name:
                return method
        names = ", ".join(method.name for method in self.methods)
        raise InputError(f'A {self.name} problem has no method "{name}". Use one of: {names}.')
