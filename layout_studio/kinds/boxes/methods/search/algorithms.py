"""The specialists: algorithms that each suit one sort of problem.

To add one, write a package with the members of `Algorithm` and list it in ALGORITHMS.
"""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods import blocks, fleet, floor_annealing, sequencing, skyline
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance


class Algorithm(Protocol):
    """`HONOURS: frozenset[str]` lists the features that it can be trusted with, locks included."""

    def suits(self, instance: Instance) -> bool:
        """Whether it does well on an instance whose features it honours."""

    def steps(
        self, instance: Instance, incumbent: Incumbent, rng: np.random.Generator
    ) -> Iterator[None]:
        """Search on one thread, note finds in `incumbent`, and yield every few milliseconds."""


# Best first. Every thread runs the first that suits; when one ends, the next takes over.
ALGORITHMS: tuple[Algorithm, ...] = (blocks, fleet, skyline, sequencing, floor_annealing)


def specialists(instance: Instance) -> list[Algorithm]:
    used = {*instance.problem.features(), *([LOCKS] if instance.locked else [])}
    return [
        one for one in ALGORITHMS if used <= getattr(one, "HONOURS", used) and one.suits(instance)
    ]
