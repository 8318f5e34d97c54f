"""A further drawing sheet on one subject."""

from typing import NamedTuple

from layout_studio.core.drawing import View
from layout_studio.core.score import Figure
from layout_studio.core.table import Table


class Appendix(NamedTuple):
    """Its `tables` follow the view. All its sheets bear the `note`, and its own key `figures`."""

    view: View
    figures: list[Figure]
    tables: list[Table]
    note: str
