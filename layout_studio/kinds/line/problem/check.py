"""The free stretches of a line, and the reasons why the objects cannot fit into them."""

import itertools

import numpy as np
from numpy.typing import ArrayLike

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.geometry import Floats
from layout_studio.core.ref import Ref
from layout_studio.kinds.line.problem import LineProblem

MOST_ITEMS = 5000  # Beyond this, a solver's single step is too slow to obey a stop.


def check(problem: LineProblem) -> None:
    if not problem.items:
        raise InputError("There are no objects to place. Draw, paste or import some first.")
    if len(problem.items) + len(problem.zones) > MOST_ITEMS:
        raise InputError(f"A line holds at most {MOST_ITEMS:,} objects and zones.")
    text, slack = problem.length_text, problem.tolerance
    gaps = problem.gap_table()
    index = {zone.id: at for at, zone in enumerate(problem.zones)}
    zone_gaps: dict[str, dict[int, float]] = {}
    for pair, distance in gaps.items():
        for zone, name in itertools.permutations(pair):
            if zone in index:
                zone_gaps.setdefault(name, {})[index[zone]] = distance
    edges = np.reshape([(zone.start, zone.end) for zone in problem.zones], (-1, 2))
    usual = _rooms(problem, edges, problem.clearance).max(initial=0)
    for position, item in enumerate(problem.items):
        longest = usual
        if own := zone_gaps.get(item.id):
            margins = np.full(len(edges), problem.clearance)
            margins[list(own)] = list(own.values())
            longest = _rooms(problem, edges, margins).max(initial=0)
        if item.length > longest + slack:
            raise NoLayoutError(
                f"{item.id} is {text(item.length)} long; "
                f"the longest free stretch is {text(longest)}.",
                [Ref("items", position)],
            )

    least = min([problem.clearance, *gaps.values()])
    rooms = _rooms(problem, edges, least)
    room = rooms.sum()
    between = least * max(0, len(problem.items) - len(rooms))
    needed = sum(item.length for item in problem.items) + between
    if needed > room + slack:
        clearances = " with their clearances" if between else ""
        raise NoLayoutError(
            f"The objects need {text(needed)}{clearances}, and only {text(room)} are free."
        )


def _rooms(problem: LineProblem, edges: Floats, margins: ArrayLike) -> Floats:
    """The lengths of the free stretches, if each zone keeps its margin."""
    lows, highs = edges.T
    starts, ends = stretches_between(lows - margins, highs + margins, 0, problem.length)
    rooms: Floats = (ends - starts)[ends > starts]
    return rooms


def stretches_between(
    lows: Floats, highs: Floats, first: float, last: float
) -> tuple[Floats, Floats]:
    """The starts and ends of what the intervals leave free. Where two overlap, end < start."""
    order = np.argsort(lows)
    starts = np.maximum.accumulate(np.append(first, highs[order]))
    ends = np.minimum(np.append(lows[order], last), last)
    return starts, ends
