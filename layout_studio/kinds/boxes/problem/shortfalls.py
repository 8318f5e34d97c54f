"""The violations that placing more pieces could mend, so that part of a layout can be judged."""

from layout_studio.core.score import Violation


class Incomplete(Violation):
    """Pieces are still to be placed, or the number of containers is not yet the one asked for."""


class Unsupported(Violation):
    """A piece has too little under it."""
