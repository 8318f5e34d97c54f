"""The parts of a `FairProblem`."""

from layout_studio.kinds.fair.problem import Access, Area, CrossAisles, Stand, Zone

__all__ = ["Access", "Area", "CrossAisles", "Stand", "Zone"]
