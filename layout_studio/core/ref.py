"""Addresses of the things in a scenario."""

from typing import NamedTuple

PLACEMENTS = "placements"


class Ref(NamedTuple):
    """One entry of a list: a field of the problem such as "zones", or the layout's placements.

    Drawings, violations and the editor's selection all point at things this way.
    """

    group: str
    position: int

    def __str__(self) -> str:
        return f"{self.group}[{self.position}]"


def noun_of(group: str) -> str:
    """What one entry of a list is called: "stand type" for "stand_types"."""
    return "spacing rule" if group == "spacing" else group.removesuffix("s").replace("_", " ")
