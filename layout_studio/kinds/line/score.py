"""Judges a line layout. Every pair is checked, since a gap can reach past a neighbour."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Figure, Score, Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.line.connections import Connections
from layout_studio.kinds.line.problem import LineProblem


def score(problem: LineProblem, layout: Layout) -> Score:
    connections = Connections.of(problem, layout)
    along, across = round(float(connections.costs.sum()), 9), connections.cost_across
    return Score(
        Figure("cost", "Connection cost", along),
        [
            Figure("cost_across", "Fixed cost across the line", across),
            Figure("total_cost", "Total cost", along + across),
            Figure(
                "link_length", "Length of links", float(connections.lengths.sum()), Measure.LENGTH
            ),
        ],
        [*roll_call({item.id: 1 for item in problem.items}, layout), *_clashes(problem, layout)],
    )


def _clashes(problem: LineProblem, layout: Layout) -> Iterator[Violation]:
    text, tolerance = problem.length_text, 1e-8 * problem.length
    lengths = {item.id: item.length for item in problem.items}
    things = [
        (p.item, Ref(PLACEMENTS, at), p.center[0], lengths[p.item])
        for at, p in enumerate(layout.placements)
        if p.item in lengths
    ]
    for name, ref, center, length in things:
        excess = max(length / 2 - center, center + length / 2 - problem.length)
        if excess > tolerance:
            yield Violation(f"{name} runs {text(excess)} past the end of the line", (ref,))

    placed = len(things)
    things += [
        (z.id, Ref("zones", at), z.center, z.length)
        for at, z in enumerate(problem.zones)
        if z.enabled
    ]
    centers, sizes = np.array([thing[2:] for thing in things]).reshape(-1, 2).T
    between = np.abs(centers[:placed, None] - centers) - (sizes[:placed, None] + sizes) / 2
    gaps = problem.gap_table()
    widest = max([problem.clearance, *gaps.values()])
    for one, other in np.argwhere(np.triu(between < widest - tolerance, 1)).tolist():
        (name, ref, *_), (other_name, other_ref, *_) = things[one], things[other]
        gap, needed = (
            between[one, other],
            gaps.get(frozenset((name, other_name)), problem.clearance),
        )
        if gap < -tolerance:
            yield Violation(f"{name} overlaps {other_name} by {text(-gap)}", (ref, other_ref))
        elif gap < needed - tolerance:
            fault = f"is {text(round(gap, 9))} from {other_name} and needs {text(needed)}"
            yield Violation(f"{name} {fault}", (ref, other_ref))
