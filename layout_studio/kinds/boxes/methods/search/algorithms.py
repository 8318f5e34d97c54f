"""The specialists: algorithms that each suit one sort of problem.

To add one, write a package with the members of `Algorithm` and list it in ALGORITHMS.
"""

from collections.abc import Iterator, Set
from typing import Protocol

import numpy as np

from layout_studio.kinds.boxes.methods import blocks, fleet, floor_annealing, sequencing, skyline
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance


class Algorithm(Protocol):
    @property
    def HONOURS(self) -> Set[str]:  # noqa: N802 (a constant of the package)
        """The features that it can be trusted with. Any other leaves a problem to `rebuilding`."""

    def suits(self, instance: Instance) -> bool:
        """Whether it does well on an instance whose features it honours."""

    def steps(
        self, instance: Instance, incumbent: Incumbent, rng: np.random.Generator
    ) -> Iterator[None]:
        """Search on one thread, note finds in `incumbent`, and yield every few milliseconds."""

    def exercise(self) -> None:
        """Compile all of its kernels, on a tiny problem."""


# Best first. Every thread runs the first that suits; when one ends, the next takes over.
ALGORITHMS: tuple[Algorithm, ...] = (blocks, fleet, skyline, sequencing, floor_annealing)
