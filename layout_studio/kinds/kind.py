"""What a kind of problem provides to the rest of the program."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Concatenate, Generic, TypeVar

from layout_studio.core.appendix import Appendix
from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.drawing import Drawing, View
from layout_studio.core.errors import InputError
from layout_studio.core.features import LOCKS
from layout_studio.core.forms import Form
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.preset import Preset
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.core.shapes import Shape
from layout_studio.core.solids import Scene
from layout_studio.core.table import Table
from layout_studio.core.units import Unit
from layout_studio.core.value import Value
from layout_studio.solving.method import Method

P = TypeVar("P", bound=Problem)


@dataclass(frozen=True)
class Kind(Generic[P]):
    name: str
    problem_type: type[P]
    blank: Callable[[Unit], P]
    # Raises InputError or NoLayoutError if it can tell, quickly, that solving is futile.
    check: Callable[[P], None]
    # These three accept any well-formed problem and layout, however unfinished.
    # A slow `score` may take a Checkpoint too, as an optional third argument: see `Run.offer`.
    score: Callable[Concatenate[P, Layout, ...], Score]
    draw: Callable[[P, Layout], Drawing]
    tables: Callable[[P, Layout], list[Table]]
    methods: tuple[Method, ...]
    presets: tuple[Preset, ...]

    # Gives new placements what the user typed into an earlier layout.
    carry_over: (
        Callable[[P, Layout, Sequence[Placement], Checkpoint], Sequence[Placement]] | None
    ) = None
    # Completes a layout that the user has edited, given the one before.
    after_edit: Callable[[P, Layout, Layout], Layout] | None = None
    # Whether a layout, though valid, is not of the sort that the problem now asks for.
    outmoded: Callable[[P, Layout], bool] = lambda _problem, _layout: False
    # A module whose `EXERCISES`, the longest first, compile all of the kind's kernels.
    warm_up_module: str | None = None

    # For each role that an imported outline can have, makes an entry from its name and shape.
    from_shape: Mapping[str, Callable[[P, str, Shape], Value]] = field(default_factory=dict)
    # The list that takes them, for a role that is not named after one.
    role_lists: Mapping[str, str] = field(default_factory=dict)
    # For each list that a table can fill, its columns.
    forms: Callable[[P], Mapping[str, Form]] = lambda _problem: {}

    # All the pictures that an export shows, where `draw` alone is not enough.
    views: Callable[[P, Layout], list[View]] | None = None
    # Further sheets of a PDF, after the views.
    appendices: Callable[[P, Layout], list[Appendix]] = lambda _problem, _layout: []
    # For an export without prices: the columns and figures to drop, and the problem to draw.
    price_titles: frozenset[str] = frozenset()
    drawn_without_prices: Callable[[P], P] = lambda problem: problem
    scene: Callable[[P, Layout], Scene | None] | None = None
    # What a map says of a placement besides its name, given the metres to a unit.
    map_properties: Callable[[Placement, float], Mapping[str, Any]] = lambda _one, _metres: {}
    # The method whose module has `export_model(problem, locked)`, which gives a PuLP model.
    model_method: str | None = None
    # A module whose `usable_cells(problem, layout)` gives the ground as rows of cells.
    matrix_module: str | None = None

    def method(self, name: str) -> Method:
        for method in self.methods:
            if method.name == name:
                return method
        names = ", ".join(method.name for method in self.methods)
        raise InputError(f'A {self.name} problem has no method "{name}". Use one of: {names}.')

    def require_honoured(self, method: Method, problem: P, locked: Sequence[Placement]) -> None:
        """Raises InputError if the method would ignore something that the problem says."""
        if method.honours is None:
            return
        features = problem.features() | ({LOCKS} if locked else set())
        if unhonoured := method.unhonoured(features):
            # A list's fields go without saying where the list itself is refused.
            causes = (one for one in unhonoured if one.rpartition(".")[0] not in unhonoured)
            what = " or ".join(problem.feature_title(one) for one in sorted(causes))
            others = ", ".join(one.name for one in self.methods if not one.unhonoured(features))
            raise InputError(
                f'The method "{method.name}" cannot take {what}. Use one of: {others}.'
            )
