"""The fields of a fair, in an organiser's words."""

from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.gui.fields import ANGLE, CHECK, LENGTH, NAME, SWITCHED_ON, TEXT, field_at, one_of
from layout_studio.gui.kinds.editor import Group, Section
from layout_studio.gui.kinds.shapes import SHAPE_FIELDS
from layout_studio.kinds.fair.problem import Area, Zone

GROUPS = (
    Group("areas", "Areas", "area", Area, (NAME, *SHAPE_FIELDS), "rectangle-outline"),
    Group(
        "zones",
        "Zones",
        "zone",
        Zone,
        (
            NAME,
            field_at("clearance", "Keep clear", LENGTH, "No stand comes this near to the zone."),
            SWITCHED_ON,
            field_at("walkable", "Walkable", CHECK, "Visitors may walk across it."),
            *SHAPE_FIELDS,
        ),
        "texture-box",
    ),
    Group(
        PLACEMENTS,
        "Stands",
        "stand",
        Placement,
        (
            field_at("item", "Number", TEXT),
            field_at("label", "Exhibitor", TEXT),
            field_at("center.0", "x", LENGTH, "The middle of the stand."),
            field_at("center.1", "y", LENGTH, "The middle of the stand."),
            field_at("angle", "Facing", ANGLE, "At 0° the front faces right."),
            field_at("locked", "Locked", CHECK, "Solving leaves a locked stand where it is."),
        ),
        describe=lambda stand: f"Stand {stand.item}",
    ),
)

SECTIONS = (
    Section(
        "Stands",
        (
            field_at("stand.frontage", "Frontage", LENGTH, "Along the aisle: the paper's h."),
            field_at("stand.depth", "Depth", LENGTH, "From front to back: the paper's w."),
        ),
    ),
    Section(
        "Rows",
        (
            field_at(
                "strips",
                "Arrangement",
                one_of({"double": "Back-to-back rows", "single": "Single rows"}),
                "The paper's FLOP2 and FLOP1.",
            ),
            field_at("aisle", "Aisle width", LENGTH, "The paper's a."),
            field_at("angle", "Direction", ANGLE, "At 0° the rows run up the screen."),
            field_at(
                "cell",
                "Precision",
                LENGTH,
                "Stands are placed on a grid of this size, the paper's δ. "
                "A finer one may fit a few more, and takes longer.",
            ),
        ),
    ),
)
