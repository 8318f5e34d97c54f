"""Stands that are asked for, but cannot all be built."""

import math
from collections import Counter

from layout_studio.core.errors import InputError
from layout_studio.core.ref import Ref
from layout_studio.core.units import Measure, counted
from layout_studio.kinds.fair.problem import (
    FairProblem,
)
from layout_studio.kinds.fair.problem.check.room import (
    Size,
    room_for_stands,
    room_in_areas,
    sizes_for,
)


def check(problem: FairProblem) -> None:
    if problem.stand_types or problem.exhibitors:
        _check_shares(problem)
        _check_counts(problem)
        _check_types_fit(problem)
        _check_exhibitors_fit(problem)
        _check_area(problem)


def ordered_area(problem: FairProblem) -> float:
    """The least area that the stands of a valid layout can have."""
    kinds, orders = problem.stand_types, _orders(problem)
    plain = problem.stand.depth * problem.stand.frontage
    smallest = min((kind.area for kind in kinds), default=plain)
    others = _fewest_stands(problem) - sum(orders.values())
    return sum(kind.area * orders[kind.id] for kind in kinds) + others * smallest


def _orders(problem: FairProblem) -> dict[str, int]:
    """The fewest stands of each type."""
    named = Counter(one.type for one in problem.exhibitors)
    return {kind.id: max(kind.least, named[kind.id]) for kind in problem.stand_types}


def _fewest_stands(problem: FairProblem) -> int:
    return max(len(problem.exhibitors), sum(_orders(problem).values()))


def _check_shares(problem: FairProblem) -> None:
    """These leave no plan but one of a few stands, where being one stand off covers any share."""
    kinds, leeway = problem.stand_types, problem.mix_tolerance
    shares = {at: kind.share for at, kind in enumerate(kinds) if kind.share is not None}
    if sum(max(share - leeway, 0) for share in shares.values()) > 1 + 1e-9:
        remedy = "Lower them to 100% in all."
    elif 0 < len(shares) == len(kinds) and sum(shares.values()) + leeway * len(kinds) < 1 - 1e-9:
        remedy = "Raise them to 100% in all, or leave one blank to take the rest."
    else:
        return
    total = Measure.SHARE.text(sum(shares.values()), problem.units)
    raise InputError(
        f"The shares of the stand types add up to {total}. {remedy}",
        (Ref("stand_types", at) for at in shares),
    )


def _check_counts(problem: FairProblem) -> None:
    kinds, orders, fewest = problem.stand_types, _orders(problem), _fewest_stands(problem)
    for at, kind in enumerate(kinds):
        if kind.most is not None and orders[kind.id] > kind.most:
            raise InputError(
                f'The type "{kind.id}" is ordered by {counted(orders[kind.id], "exhibitor")}, but '
                f"may have at most {counted(kind.most, 'stand')}. Raise that, or change an order.",
                (Ref("stand_types", at),),
            )
    most = sum(math.inf if kind.most is None else kind.most for kind in kinds)
    if kinds and fewest > most:
        raise InputError(
            f"The orders come to {counted(fewest, 'stand')}, but the types allow at most {most:,}. "
            "Allow more of a type.",
            (Ref("stand_types", at) for at in range(len(kinds))),
        )
    if problem.market and (stalls := problem.market.stalls) is not None and fewest > stalls:
        raise InputError(
            f"The orders come to {fewest:,} stalls, but the market has only {stalls:,}. "
            "Raise the number of stalls."
        )


def _check_types_fit(problem: FairProblem) -> None:
    """A type that fits nowhere is no fault if a plan can do without it."""
    kinds, orders, room = problem.stand_types, _orders(problem), room_for_stands(problem)
    misfits = [
        at for at, kind in enumerate(kinds) if not _fits(problem, kind.sizes, kind.open_sides)
    ]
    for at in misfits:
        kind = kinds[at]
        if (
            orders[kind.id]
            or (kind.share or 0) > problem.mix_tolerance
            or len(misfits) == len(kinds)
        ):
            size = " by ".join(map(problem.length_text, kind.size))
            sides = f" with {kind.open_sides} open sides" if room.may_hold(kind.size) else ""
            raise InputError(
                f'The type "{kind.id}" is {size}, and fits nowhere{sides}. '
                "Make it smaller, or remove it.",
                (Ref("stand_types", at),),
            )


def _check_exhibitors_fit(problem: FairProblem) -> None:
    tried = set()
    for at, one in enumerate(problem.exhibitors):
        if (order := (one.type, one.open_sides)) in tried:
            continue
        tried.add(order)
        sizes = tuple(sizes_for(problem, one))
        if not _fits(problem, sizes, 1):
            message = f"The stand of {one.id} fits nowhere. Make it smaller."
        elif not _fits(problem, sizes, one.open_sides):
            message = (
                f"{one.id} needs {one.open_sides} open sides, but the area has no room for them "
                "round such a stand. Ask for fewer, or for a smaller stand."
            )
        else:
            continue
        raise InputError(message, (Ref("exhibitors", at),))


def _fits(problem: FairProblem, sizes: tuple[Size, ...], open_sides: int) -> bool:
    """Whether a stand of one of the sizes may fit, with the strips along its open sides."""
    room, areas = room_for_stands(problem), room_in_areas(problem)
    strip = problem.access.passage if problem.access else problem.aisle
    for depth, frontage in filter(room.may_hold, sizes):
        flanks = sum(areas.may_hold((depth, frontage + count * strip)) for count in (1, 2))
        if 1 + flanks + areas.may_hold((depth + strip, frontage)) >= open_sides:
            return True
    return False


def _check_area(problem: FairProblem) -> None:
    ordered, floor = ordered_area(problem), room_for_stands(problem).ground.area
    if ordered > floor * (1 + 1e-4):
        need, have, excess = (
            Measure.AREA.text(area, problem.units) for area in (ordered, floor, ordered - floor)
        )
        raise InputError(
            f"The orders come to {need} of stands, but the floor has only {have}, before any "
            f"aisle: {excess} too much. Take orders out, until they cover about half the floor."
            + _largest_order(problem),
            (Ref("stand_types", at) for at, count in enumerate(_orders(problem).values()) if count),
        )


def _largest_order(problem: FairProblem) -> str:
    orders = _orders(problem)
    kind = max(problem.stand_types, key=lambda one: one.area * orders[one.id], default=None)
    if kind is None or not (count := orders[kind.id]):
        return ""
    source = 'its "At least"' if count == kind.least else "the exhibitors"
    return f' The most goes to {count:,} of "{kind.id}", asked for by {source}.'
