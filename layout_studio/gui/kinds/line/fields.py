"""The fields of a line, in an engineer's words."""

from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.units import round_step
from layout_studio.gui.kit.editor import Group, Section
from layout_studio.gui.kit.fields import (
    CHECK,
    LENGTH,
    NAME,
    PLAIN,
    SWITCHED_ON,
    TEXT,
    Field,
    field_at,
)
from layout_studio.gui.kit.links import describe_pair, end_fields, first_pair
from layout_studio.kinds.line.problem import Gap, Item, LineProblem, Link, Zone

_DEPTH = field_at("depth", "Depth", LENGTH, "Across the line. It only adds a fixed cost.")


def make_link(source: str, target: str, cost: float = 1) -> Link:
    return Link(source=source, target=target, cost=cost)


def _new_gap(problem: LineProblem) -> Gap:
    source, target = first_pair(problem)
    return Gap(source=source, target=target, distance=problem.clearance)


def _with_start(zone: Zone, start: float) -> Zone:
    """A start beyond the end takes the zone along."""
    return zone.replace(start=start, end=zone.end if start < zone.end else start + zone.length)


GROUPS = (
    Group(
        "items",
        "Objects",
        "object",
        Item,
        (NAME, field_at("length", "Length", LENGTH, "Along the line."), _DEPTH),
        "cube-outline",
        lambda problem: Item(id="Object 1", length=round_step(problem.length / 20)),
    ),
    Group(
        "zones",
        "Zones",
        "zone",
        Zone,
        (
            NAME,
            Field("Start", LENGTH, lambda zone: zone.start, _with_start),
            field_at("end", "End", LENGTH),
            _DEPTH,
            SWITCHED_ON,
        ),
        "texture-box",
        lambda problem: Zone(id="Zone 1", start=0, end=round_step(problem.length / 20)),
    ),
    Group(
        "links",
        "Links",
        "link",
        Link,
        (*end_fields(), field_at("cost", "Cost", PLAIN, "Per unit of distance between centres.")),
        "vector-line",
        lambda problem: make_link(*first_pair(problem)),
        describe_pair,
    ),
    Group(
        "gaps",
        "Gaps",
        "gap",
        Gap,
        (
            *end_fields(),
            field_at("distance", "Least gap", LENGTH, "Between edges, in place of the clearance."),
        ),
        new=_new_gap,
        describe=describe_pair,
    ),
    Group(
        PLACEMENTS,
        "Positions",
        "position",
        Placement,
        (
            Field("Object", TEXT, lambda placement: placement.item),
            field_at("center.0", "Centre", LENGTH),
            field_at("locked", "Locked", CHECK, "Solving leaves a locked object where it is."),
        ),
    ),
)

SECTIONS = (
    Section(
        "Line",
        (
            field_at("length", "Length", LENGTH),
            field_at(
                "clearance",
                "Clearance",
                LENGTH,
                "Between any object and its neighbours or a zone. Exceptions go under Gaps.",
            ),
        ),
    ),
)
