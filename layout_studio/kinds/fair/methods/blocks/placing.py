"""Turns divided stretches into stands on the plan."""

from collections.abc import Iterable

from layout_studio.core.layout import Placement
from layout_studio.core.shapes import clean_point
from layout_studio.kinds.fair.methods.blocks.division import Division
from layout_studio.kinds.fair.methods.blocks.orders import SIDES
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch
from layout_studio.kinds.fair.problem import FairProblem


def stands_of(
    problem: FairProblem, divisions: Iterable[tuple[Stretch, Division]], widest: float
) -> tuple[list[Placement], list[int]]:
    """The stands, not yet numbered, and their open sides.

    Spare length up to `widest` widens a stretch's own cross aisle, so that both its ends are flush.
    """
    stands, sides = [], []
    for stretch, division in divisions:
        spare = stretch.length - division.length
        movable = division.last_block and all(stretch.open_ends) and not stretch.own_columns()
        shift = spare if movable and spare < widest else 0.0
        for spot in division.spots:
            along = spot.along + (shift if spot.along > division.last_block else 0)
            along = stretch.end - along if stretch.backwards else stretch.start + along
            turn = -spot.turn if stretch.backwards else spot.turn
            kind = problem.stand_types[spot.product // SIDES].id if problem.stand_types else None
            stand = Placement(
                item="new",
                type=kind,
                center=clean_point(stretch.frame.world((stretch.low + spot.across, along))),
                size=(spot.depth, spot.frontage),
                angle=round(stretch.frame.angle + turn, 11) % 360,
            )
            stands.append(stand)
            sides.append(spot.product % SIDES + 1)
    return stands, sides
