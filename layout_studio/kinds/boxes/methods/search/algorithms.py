"""The algorithms that each suit one sort of problem.

To add one, write a package with the two functions of `Algorithm` and list it in ALGORITHMS.
"""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from layout_studio.kinds.boxes.methods import blocks, fleet, plant, sequencing, skyline
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance


class Algorithm(Protocol):
    def suits(self, instance: Instance) -> bool:
        """Whether it honours every field that the instance uses, and does well on it."""

    def steps(
        self, instance: Instance, incumbent: Incumbent, rng: np.random.Generator
    ) -> Iterator[None]:
        """Search on one thread, note finds in `incumbent`, and yield every few milliseconds."""


# Best first. Every thread runs the first that suits; when one ends, the next takes over.
ALGORITHMS: tuple[Algorithm, ...] = (blocks, fleet, skyline, sequencing, plant)
