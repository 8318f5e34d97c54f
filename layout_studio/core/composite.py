"""Drawings of several racks or containers, which a sheet shows one by one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from layout_studio.core.drawing import Drawing, Labels, Role, View
from layout_studio.core.ref import Ref


@dataclass(frozen=True, eq=False, kw_only=True)
class Composite(Drawing):
    """The marks show the whole. `parts` makes a view of each part, when those are needed."""

    parts: Callable[[], Iterator[View]]


def without_captions(drawing: Drawing) -> Drawing:
    """For a part, which its view's title names."""
    return Drawing([m for m in drawing if not (isinstance(m, Labels) and m.role is Role.GUIDE)])


def waiting_view(whole: Drawing, item_count: int) -> View:
    """The items that are in no part."""
    items = {Ref("items", at) for at in range(item_count)}
    return View("Not placed", whole.only(items), to_scale=False)
