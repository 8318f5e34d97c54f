"""The lists of a fair, in an organiser's words."""

from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Placement
from layout_studio.core.links import Spacing
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.units import Measure
from layout_studio.gui.kit.editor import Group
from layout_studio.gui.kit.fields import (
    ANGLE,
    CHECK,
    LENGTH,
    NAME,
    SWITCHED_ON,
    TEXT,
    WHOLE,
    Choice,
    Field,
    Number,
    field_at,
    one_of,
)
from layout_studio.gui.kit.links import describe_pair, end_fields
from layout_studio.gui.kit.shapes import SHAPE_FIELDS
from layout_studio.kinds.fair.importing.orders import size_name
from layout_studio.kinds.fair.problem import Area, Exhibitor, Exit, FairProblem, StandType, Zone

_OPEN_SIDES = field_at(
    "open_sides",
    "Open sides",
    one_of({1: "1, row", 2: "2, corner", 3: "3, peninsula", 4: "4, island"}),
    "At least so many sides lie on an aisle.",
)


def _ids_or(blank: str, group: str) -> Choice:
    return Choice(lambda problem: {None: blank, **{e.id: e.id for e in getattr(problem, group)}})


def _spaceable(problem: Any) -> list[str]:
    return [one.id for one in (*problem.exhibitors, *problem.zones)]


def _new_type(problem: FairProblem) -> StandType:
    size = problem.stand.depth, problem.stand.frontage * (len(problem.stand_types) + 1)
    return StandType(id=size_name(size), size=size)


def _new_spacing(problem: FairProblem) -> Spacing:
    if not problem.exhibitors or len(names := _spaceable(problem)) < 2:
        raise InputError("Add the exhibitors first: a rule is about one, and another or a zone.")
    return Spacing(source=names[0], target=names[1], least=2 * problem.aisle)


_AREAS = Group("areas", "Areas", "area", Area, (NAME, *SHAPE_FIELDS), "rectangle-outline")
_ZONES = Group(
    "zones",
    "Zones",
    "zone",
    Zone,
    (
        NAME,
        field_at("clearance", "Keep clear", LENGTH, "No stand comes this near to the zone."),
        SWITCHED_ON,
        field_at("walkable", "Walkable", CHECK, "Visitors may walk across it, as on an aisle."),
        field_at("column", "Column", CHECK, "Stands may enclose it, and nobody walks through it."),
        *SHAPE_FIELDS,
    ),
    "texture-box",
)
_EXITS = Group(
    "exits",
    "Exits",
    "exit",
    Exit,
    (
        NAME,
        field_at("width", "Width", LENGTH),
        field_at("center.0", "x", LENGTH, "The middle of the exit, on the outline."),
        field_at("center.1", "y", LENGTH, "The middle of the exit, on the outline."),
    ),
    "exit-run",
)
_TYPES = Group(
    "stand_types",
    "Stand types",
    "stand type",
    StandType,
    (
        NAME,
        field_at("size.0", "Depth", LENGTH),
        field_at("size.1", "Frontage", LENGTH),
        field_at("price", "Price", Number(blank="its area"), "With one open side."),
        field_at("share", "Share", Number(Measure.SHARE, blank="any"), "Of the number of stands."),
        field_at("least", "At least", WHOLE),
        field_at("most", "At most", Number(blank="any number", whole=True)),
        _OPEN_SIDES,
        field_at("turn", "Either way", CHECK, "Either side may be the front."),
    ),
    "view-dashboard-outline",
    _new_type,
)
_EXHIBITORS = Group(
    "exhibitors",
    "Exhibitors",
    "exhibitor",
    Exhibitor,
    (
        NAME,
        field_at("type", "Stand type", _ids_or("Any", "stand_types")),
        _OPEN_SIDES,
        field_at("sector", "Sector", TEXT, "Each sector is kept together."),
    ),
    "account-tie-outline",
    lambda _: Exhibitor(id="Exhibitor 1"),
)
_SPACING = Group(
    "spacing",
    "Spacing",
    "spacing rule",
    Spacing,
    (
        *end_fields(names=_spaceable),
        field_at("least", "At least", LENGTH, "Between their nearest points."),
        field_at("most", "At most", Number(Measure.LENGTH, blank="any distance")),
    ),
    new=_new_spacing,
    describe=describe_pair,
)


def _is_typed(stand: Placement) -> bool:
    return stand.type is not None


def _side(axis: int, label: str) -> Field:
    def put(stand: Placement, length: float) -> Placement:
        size = (length, stand.size[1]) if axis == 0 else (stand.size[0], length)
        return stand if size == stand.size else stand.replace(size=size, locked=True)

    tip = "A stand of its own size is locked, and priced by its area."
    return Field(label, LENGTH, lambda stand: stand.size[axis], put, tip, _is_typed)


_STANDS = Group(
    PLACEMENTS,
    "Stands",
    "stand",
    Placement,
    (
        field_at("item", "Number", TEXT),
        field_at("label", "Name", TEXT, "Shown while the stand has no exhibitor from the list."),
        field_at("center.0", "x", LENGTH, "The middle of the stand."),
        field_at("center.1", "y", LENGTH, "The middle of the stand."),
        field_at("angle", "Facing", ANGLE, "At 0° the front faces right."),
        field_at("locked", "Locked", CHECK, "Solving leaves a locked stand where it is."),
        field_at(
            "status",
            "Status",
            one_of({"free": "Free", "reserved": "Reserved", "sold": "Sold"}),
            "A reserved or sold stand never moves or changes its number.",
        ),
        field_at("exhibitor", "Exhibitor", _ids_or("None", "exhibitors")),
        field_at("type", "Type", _ids_or("None", "stand_types")),
        _side(0, "Depth"),
        _side(1, "Frontage"),
        field_at(
            "price",
            "Agreed price",
            Number(blank="by its type"),
            "Fixed when the stand is reserved or sold.",
            lambda stand: _is_typed(stand) and stand.status != "free",
        ),
    ),
    describe=lambda stand: " ".join(filter(None, ("Stand", stand.item, stand.exhibitor))),
)

GROUPS = _AREAS, _ZONES, _EXITS, _TYPES, _EXHIBITORS, _SPACING, _STANDS
