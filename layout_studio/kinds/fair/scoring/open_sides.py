"""Every stand has as many open sides as its type needs."""

from collections.abc import Iterator

from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.units import counted
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    for index, kind in enumerate(fair.types):
        if kind and (count := int(fair.open_sides[index])) < kind.open_sides:
            yield fair.violation(
                index,
                f'has {counted(count, "open side")}, but the type "{kind.id}" needs '
                f"{kind.open_sides}",
                Ref("stand_types", fair.problem.stand_types.index(kind)),
            )
