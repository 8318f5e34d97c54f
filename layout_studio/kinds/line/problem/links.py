"""A problem's links as arrays. They are cached, since every score of a layout needs them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.problem import LineProblem


@dataclass(frozen=True, eq=False)
class _Identity:
    """A cache key for one problem object; hashing its content would take as long as the work."""

    problem: LineProblem

    def __hash__(self) -> int:
        return id(self.problem)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.problem is self.problem


def link_arrays(problem: LineProblem) -> tuple[Ints, Floats]:
    """For each link: the indices of its two ends in `problem.ids()`, and its cost per length."""
    return _link_arrays(_Identity(problem))


@lru_cache(maxsize=4)
def _link_arrays(key: _Identity) -> tuple[Ints, Floats]:
    problem = key.problem
    index = {name: at for at, name in enumerate(problem.ids())}
    ends = [index[k.source] for k in problem.links], [index[k.target] for k in problem.links]
    pairs = np.column_stack(ends).astype(np.int64)
    enabled = np.array([True] * len(problem.items) + [z.enabled for z in problem.zones], bool)
    return pairs, np.array([link.cost for link in problem.links]) * enabled[pairs].all(axis=1)
