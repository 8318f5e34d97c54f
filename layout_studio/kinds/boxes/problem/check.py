"""Reasons why a boxes problem cannot be solved."""

import math
import operator

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.ref import Ref
from layout_studio.core.units import Measure, counted, format_number
from layout_studio.kinds.boxes.problem import BoxesProblem, Container, Item

MOST_PIECES = 200_000
_ROUNDING = 1 + 1e-9


def check(problem: BoxesProblem) -> None:
    containers = [container for container in problem.containers if container.quantity]
    pieces = sum(item.quantity for item in problem.items)
    if not containers:
        raise InputError("There is no container. Add or import one first.")
    if not pieces:
        raise InputError("There are no items to place. Draw, paste or import some first.")
    if pieces > MOST_PIECES and problem.goal == "place_all":
        raise InputError(f"There are {pieces:,} pieces to place; the limit is {MOST_PIECES:,}.")
    _check_links(problem)
    available = sum(container.quantity for container in containers)
    if (wanted := problem.containers_used or 0) > min(available, pieces):
        have = counted(available, "container") if wanted > available else counted(pieces, "piece")
        raise NoLayoutError(f"{wanted:,} containers are to be used, but there are only {have}.")
    items = {at: item for at, item in enumerate(problem.items) if item.quantity}
    misfits = {at: why for at, item in items.items() if (why := _misfit(problem, item, containers))}
    if misfits and (problem.goal == "place_all" or len(misfits) == len(items)):
        at, why = next(iter(misfits.items()))
        raise NoLayoutError(f"{items[at].id} {why}.", [Ref("items", at)])
    if problem.goal == "place_all":
        _check_totals(problem, containers)


def _check_links(problem: BoxesProblem) -> None:
    several = {item.id: item.quantity for item in problem.items if item.quantity > 1}
    for at, link in enumerate(problem.links if several else ()):
        for name in link.ends & several.keys():
            raise InputError(
                f"{name} has a link, so its quantity must be 1, not {several[name]:,}.",
                [Ref("links", at)],
            )


def _misfit(problem: BoxesProblem, item: Item, containers: list[Container]) -> str | None:
    turns = problem.turns(item)
    if not turns:
        return "cannot stand: none of the sides that may be upright can be turned along z"
    roomy = [container for container in containers if _holds(container, turns)]
    if not roomy:
        largest = max(containers, key=lambda container: math.prod(container.size))
        size, room = (" × ".join(map(format_number, one.size)) for one in (item, largest))
        return f"({size}) fits no container in any allowed turn; {largest.id} is {room}"
    strongest = max(one.payload for one in roomy)
    if item.mass > strongest * _ROUNDING:
        mass, limit = (Measure.MASS.text(kg, problem.units) for kg in (item.mass, strongest))
        return f"weighs {mass}; no container that it fits carries more than {limit}"
    return None


def _holds(container: Container, turns: tuple[tuple[float, ...], ...]) -> bool:
    room = [side * _ROUNDING for side in container.size]
    return any(all(map(operator.le, turn, room)) for turn in turns)


def _check_totals(problem: BoxesProblem, containers: list[Container]) -> None:
    spatial = {1: Measure.LENGTH, 2: Measure.AREA, 3: Measure.VOLUME}.get(problem.dimensions)
    measure = spatial if spatial and problem.time_axis is None else Measure.PLAIN
    for verb, unit, needed, capacities in (
        (
            "take up",
            measure,
            sum(item.volume * item.quantity for item in problem.items),
            [(math.prod(one.size), one.quantity) for one in containers],
        ),
        (
            "weigh",
            Measure.MASS,
            sum(item.mass * item.quantity for item in problem.items),
            [(one.payload, one.quantity) for one in containers],
        ),
    ):
        room = _largest_total(capacities, problem.containers_used)
        if needed > room * _ROUNDING:
            total, limit = (unit.text(amount, problem.units) for amount in (needed, room))
            raise NoLayoutError(
                f"The items {verb} {total}, and the containers hold only {limit}. "
                "Add a container, or set the goal to load as much as fits."
            )


def _largest_total(capacities: list[tuple[float, int]], most: int | None) -> float:
    total, left = 0.0, most or math.inf
    for capacity, quantity in sorted(capacities, reverse=True):
        if taken := min(quantity, left):
            total, left = total + capacity * taken, left - taken
    return total
