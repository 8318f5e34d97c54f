"""Scores the layouts of one problem."""

from collections import deque

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.kinds.registry import kind_of


class Judge:
    """It remembers its last verdicts, so that whoever shows a solver's layout gets one for free."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._recent: deque[tuple[object, Score]] = deque(maxlen=2)

    def __call__(self, layout: Layout, *checkpoint: Checkpoint) -> Score:
        for placements, score in tuple(self._recent):
            if placements is layout.placements:
                return score
        score = kind_of(self._problem).score(self._problem, layout, *checkpoint)
        self._recent.append((layout.placements, score))
        return score
