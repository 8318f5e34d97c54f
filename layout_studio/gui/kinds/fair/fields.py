"""The fields of a fair, in an organiser's words."""

from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.units import Measure
from layout_studio.gui.kit.editor import Group, Section
from layout_studio.gui.kit.fields import (
    ANGLE,
    CHECK,
    LENGTH,
    NAME,
    SWITCHED_ON,
    TEXT,
    Field,
    Number,
    field_at,
    one_of,
)
from layout_studio.gui.kit.shapes import SHAPE_FIELDS
from layout_studio.kinds.fair.problem import Access, Area, CrossAisles, FairProblem, Zone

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


def _direction(problem: FairProblem) -> str:
    return "fixed" if problem.angle != "best" else "each" if problem.angle_per_area else "best"


def _with_direction(problem: FairProblem, choice: str) -> FairProblem:
    fixed = 0.0 if problem.angle == "best" else problem.angle
    angle = fixed if choice == "fixed" else "best"
    return problem.replace(angle=angle, angle_per_area=choice == "each")


def _with_gap_after(problem: FairProblem, every: int | None) -> FairProblem:
    gaps = problem.cross_aisles or CrossAisles(every=1, width=problem.aisle or problem.stand.depth)
    return problem.replace(cross_aisles=None if every is None else gaps.replace(every=every))


def _with_passage(problem: FairProblem, passage: float | None) -> FairProblem:
    access = problem.access or Access(passage=1)
    return problem.replace(access=None if passage is None else access.replace(passage=passage))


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
            Field(
                "Direction",
                one_of({"fixed": "Fixed", "best": "Best", "each": "Best for each area"}),
                _direction,
                _with_direction,
            ),
            field_at(
                "angle",
                "Angle",
                ANGLE,
                "At 0° the rows run up the screen.",
                lambda problem: problem.angle != "best",
            ),
            field_at(
                "cell",
                "Precision",
                LENGTH,
                "Stands are placed on a grid of this size, the paper's δ. "
                "A finer one may fit a few more, and takes longer.",
            ),
        ),
    ),
    Section(
        "Visitors",
        (
            Field(
                "Cross aisle after",
                Number(blank="never", whole=True),
                lambda problem: problem.cross_aisles and problem.cross_aisles.every,
                _with_gap_after,
                "The most stands side by side. With back-to-back rows, 2 gives blocks of four.",
            ),
            field_at(
                "cross_aisles.width",
                "Cross aisle width",
                LENGTH,
                applies=lambda problem: problem.cross_aisles is not None,
            ),
            Field(
                "Passage",
                Number(Measure.LENGTH, blank="open site"),
                lambda problem: problem.access and problem.access.passage,
                _with_passage,
                "Every stand is reached from an entrance (E) by a way at least this wide.",
            ),
        ),
    ),
)
