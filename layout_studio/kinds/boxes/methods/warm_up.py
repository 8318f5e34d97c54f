"""Tiny searches that between them compile every kernel of the boxes, the slowest first."""

from layout_studio.kinds.boxes.methods.search.algorithms import ALGORITHMS

EXERCISES = tuple(one.exercise for one in ALGORITHMS if hasattr(one, "exercise"))
