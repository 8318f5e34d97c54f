"""Objects stay on the line, and keep their gaps to all others, not only to their neighbours."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation
from layout_studio.core.units import extra_decimals
from layout_studio.kinds.line.problem import LineProblem


class _Body(NamedTuple):
    """A placed item, or a zone."""

    name: str
    ref: Ref
    center: float
    length: float


def spacing_violations(problem: LineProblem, layout: Layout) -> Iterator[Violation]:
    lengths = {item.id: item.length for item in problem.items}
    placed = [
        _Body(one.item, Ref(PLACEMENTS, at), one.center[0], lengths[one.item])
        for at, one in enumerate(layout.placements)
        if one.item in lengths
    ]
    tolerance = problem.tolerance
    for name, ref, center, length in placed:
        excess = max(length / 2 - center, center + length / 2 - problem.length)
        if excess > tolerance:
            message = f"{name} runs {problem.length_text(excess)} past the end of the line"
            yield Violation(message, (ref,))
    yield from _clashes(problem, placed)


def _clashes(problem: LineProblem, placed: Sequence[_Body]) -> Iterator[Violation]:
    text, tolerance = problem.length_text, problem.tolerance
    zones = [
        _Body(zone.id, Ref("zones", at), zone.center, zone.length)
        for at, zone in enumerate(problem.zones)
        if zone.enabled
    ]
    gaps = problem.gap_table()
    widest = {name: gaps[pair] for pair in sorted(gaps, key=gaps.__getitem__) for name in pair}
    reaches = np.array([max(problem.clearance, widest.get(one.name, 0)) for one in placed])
    for one, other in _pairs_within(reaches - tolerance / 2, placed, zones):
        gap = abs(one.center - other.center) - (one.length + other.length) / 2
        needed = gaps.get(frozenset((one.name, other.name)), problem.clearance)
        subjects = one.ref, other.ref
        if gap < -tolerance:
            yield Violation(f"{one.name} overlaps {other.name} by {text(-gap)}", subjects)
        elif gap < needed - tolerance:
            gap = round(gap, 9 + extra_decimals(needed))
            fault = f"is {text(gap)} from {other.name} and needs {text(needed)}"
            yield Violation(f"{one.name} {fault}", subjects)


def _pairs_within(
    reaches: Floats, placed: Sequence[_Body], zones: Sequence[_Body]
) -> list[tuple[_Body, _Body]]:
    """Each item, with the later items and the zones that are within its reach, edge to edge."""
    bodies = [*placed, *zones]
    centers, halves = np.array([(b.center, b.length / 2) for b in bodies]).reshape(-1, 2).T
    starts, ends, n = centers - halves, centers + halves, len(placed)
    tree = shapely.STRtree(shapely.box(starts, 0, ends, 1))
    pairs = tree.query(shapely.box(starts[:n] - reaches, 0, ends[:n] + reaches, 1))
    return [(bodies[a], bodies[b]) for a, b in sorted(pairs[:, pairs[0] < pairs[1]].T.tolist())]
