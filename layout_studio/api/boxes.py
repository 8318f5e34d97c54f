"""The parts of a `BoxesProblem`."""

from layout_studio.kinds.boxes.problem import Container, Gap, Item, Link, Zone

__all__ = ["Container", "Gap", "Item", "Link", "Zone"]
