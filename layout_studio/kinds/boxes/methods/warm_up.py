"""Tiny searches that between them compile every kernel of the boxes, the slowest first."""

from layout_studio.kinds.boxes.methods import rebuilding, settling
from layout_studio.kinds.boxes.methods.search.algorithms import ALGORITHMS

_SPECIALISTS = dict.fromkeys(one.exercise for one in ALGORITHMS)  # Some share their kernels.
EXERCISES = (rebuilding.exercise, *_SPECIALISTS, settling.exercise)
