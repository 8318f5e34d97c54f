"""Objects, zones and links from the rows of a table."""

from layout_studio.core import columns as c
from layout_studio.core.forms import Form, link_form
from layout_studio.kinds.line.problem import Item, LineProblem, Link, Zone


def forms(_: LineProblem) -> dict[str, Form]:
    length = c.LENGTH.needed(f"{c.WIDTH.headers} size")
    return {
        "items": Form(Item, (c.ID, length, c.DEPTH, c.QUANTITY), sides=_sides),
        "zones": Form(Zone, (c.ID, c.START.needed(), c.END.needed(), c.DEPTH), sides=_sides),
        "links": link_form(Link),
    }


def _sides(entry: Item | Zone) -> tuple[float, float]:
    return entry.length, entry.depth
