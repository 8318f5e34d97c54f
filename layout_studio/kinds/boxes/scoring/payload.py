"""No container carries more than its `max_mass`."""

from collections.abc import Iterator

from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.boxes.scoring.placed import Placed


def violations(placed: Placed) -> Iterator[Violation]:
    for index, mass in enumerate(placed.per_bin(placed.masses).tolist()):
        container = placed.bins[index][0]
        limit = placed.problem.containers[container].payload
        if mass > limit * (1 + 1e-9):
            load, most = (Measure.MASS.text(kg, placed.problem.units) for kg in (mass, limit))
            message = f"{placed.bin_name(index)} carries {load}; its limit is {most}"
            yield Violation(message, (Ref("containers", container),))
