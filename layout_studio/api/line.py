"""The parts of a `LineProblem`."""

from layout_studio.kinds.line.problem import Gap, Item, Link, Zone

__all__ = ["Gap", "Item", "Link", "Zone"]
