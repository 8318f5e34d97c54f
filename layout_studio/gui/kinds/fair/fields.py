"""The settings of a fair, in an organiser's words."""

from layout_studio.core.errors import InputError
from layout_studio.core.units import Measure
from layout_studio.gui.kit.editor import Section
from layout_studio.gui.kit.fields import (
    ANGLE,
    CHECK,
    LENGTH,
    WHOLE,
    Field,
    Number,
    field_at,
    one_of,
)
from layout_studio.kinds.fair.problem import (
    Access,
    CrossAisles,
    Egress,
    FairProblem,
    Market,
)
from layout_studio.kinds.fair.problem.fire_rules import OWN, RULES, rules_of, with_rules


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


def _has_types(problem: FairProblem) -> bool:
    return bool(problem.stand_types)


def _has_egress(problem: FairProblem) -> bool:
    return problem.egress is not None


def _with_escape_checked(problem: FairProblem, checked: bool) -> FairProblem:
    if not checked and problem.exits:
        raise InputError("delete the exits first")
    return problem.replace(egress=(problem.egress or Egress()) if checked else None)


_SHARE = Number(Measure.SHARE)
_LIMIT = Number(Measure.LENGTH, blank="no limit")
SECTIONS = (
    Section(
        "Stands",
        (
            field_at("stand.frontage", "Frontage", LENGTH, "Along the aisle: the paper's h."),
            field_at("stand.depth", "Depth", LENGTH, "From front to back: the paper's w."),
            field_at(
                "numbering",
                "Numbers",
                one_of(
                    {
                        "rows": "1, 2, 3 by row",
                        "letters": "B12 by aisle",
                        "hundreds": "412 by aisle",
                    }
                ),
                "For new stands, and for Renumber stands.",
            ),
            field_at(
                "colouring",
                "Colour by",
                one_of({"type": "Type", "status": "Status", "sector": "Sector", "price": "Price"}),
            ),
        ),
    ),
    Section(
        "Prices",
        (
            field_at(
                "side_premium",
                "Side premium",
                _SHARE,
                "Added for each open side but one.",
                _has_types,
            ),
            field_at(
                "column_discount", "Column discount", _SHARE, "For a stand with one.", _has_types
            ),
            field_at("mix_tolerance", "Shares within", _SHARE, "Of each type's wish.", _has_types),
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
            field_at("perimeter", "Along the walls", CHECK, "Rows may follow the walls."),
            Field(
                "Along paths",
                CHECK,
                lambda problem: problem.market is not None,
                lambda problem, on: problem.replace(market=Market() if on else None),
                "As at a market: stalls line the drawn aisles (W), and stand nowhere else.",
            ),
            field_at(
                "market.stalls",
                "Stalls wanted",
                Number(blank="all that fit", whole=True),
                applies=lambda problem: problem.market is not None,
            ),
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
            field_at(
                "access.connected",
                "One floor",
                CHECK,
                "From every entrance, visitors can reach every stand.",
                lambda problem: problem.access is not None,
            ),
        ),
    ),
    Section(
        "Ways out",
        (
            Field(
                "Check them",
                CHECK,
                _has_egress,
                _with_escape_checked,
                "Every stand needs a way to an exit (Shift+E).",
            ),
            Field(
                "Usual figures",
                one_of({name: name for name in (OWN, *RULES)}),
                rules_of,
                with_rules,
                "A starting point for the aisle and the figures below. Check them with your venue.",
                _has_egress,
            ),
            field_at("egress.max_travel", "Longest escape", _LIMIT, "To an exit.", _has_egress),
            field_at("egress.max_dead_end", "Longest dead end", _LIMIT, "", _has_egress),
            field_at("egress.clear", "Clear at exits", LENGTH, "No stand is nearer.", _has_egress),
            field_at("egress.people", "People", WHOLE, "In the hall at once.", _has_egress),
            field_at("egress.width_per_person", "Exit per person", LENGTH, "", _has_egress),
        ),
    ),
)
