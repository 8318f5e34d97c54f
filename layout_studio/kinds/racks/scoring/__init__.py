"""Judges a racks layout on exact geometry. It shares nothing with the solvers' phi-functions."""

import math
from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import shape_fault
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Figure, Score, Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.racks.problem import RacksProblem, rack_name
from layout_studio.kinds.racks.problem.check import unsound_parts
from layout_studio.kinds.racks.problem.noise import denoised
from layout_studio.kinds.racks.scoring.gaps import depths_in, near_pairs, wall_gaps
from layout_studio.kinds.racks.scoring.mass_properties import INERTIA_NOISE, MOMENTS, MassProperties
from layout_studio.kinds.racks.scoring.placed import Placed

MOST_CLASHES = 10_000  # A heap of objects has millions.


def score(problem: RacksProblem, layout: Layout) -> Score:
    placed = Placed(problem, layout)
    whole, figures = MassProperties.of(placed), []
    least, clashes = _apart(placed)
    if problem.goal == "smallest":
        figures.append(Figure("radius", "Radius", placed.needed_radius, Measure.LENGTH))
    figures.append(Figure("offset", "Offset from the target", whole.distance, Measure.LENGTH))
    figures.append(Figure("mass", "Total mass", whole.mass, Measure.MASS))
    if least < math.inf:
        figures.append(Figure("clearance", "Smallest clearance", least, Measure.LENGTH))
    violations = [
        *unsound_parts(problem),
        *roll_call({item.id: 1 for item in problem.items}, layout),
        *_in_their_places(placed),
        *_clear_of_zones(placed),
        *clashes,
        *_as_a_whole(problem, whole),
    ]
    return Score(figures[0], [*figures[1:], *_details(whole)], violations)


def _details(whole: MassProperties) -> Iterator[Figure]:
    for axis, offset in zip("xyz", whole.offset.tolist(), strict=True):
        yield Figure(f"offset_{axis}", f"Offset in {axis}", offset, Measure.LENGTH, detail=True)
    for rack, mass in enumerate(whole.rack_masses):
        yield Figure(
            f"mass_rack_{rack}", f"Mass on {rack_name(rack)}", mass, Measure.MASS, detail=True
        )
    for name, moment in zip(MOMENTS, whole.moments.tolist(), strict=True):
        yield Figure(name, name, moment, Measure.INERTIA, detail=True)


def _in_their_places(placed: Placed) -> Iterator[Violation]:
    problem, slack, text = placed.problem, placed.problem.slack, placed.problem.length_text
    ceilings = [problem.ceiling(rack) for rack in range(len(problem.racks))]
    tops = placed.centers[:, 2] + placed.heights / 2
    excesses = tops - np.take(ceilings, placed.racks, mode="clip")
    gaps = wall_gaps(placed) if problem.goal == "balance" else np.full(len(placed), np.inf)
    columns = (
        array.tolist() for array in (placed.rows, placed.racks, placed.drops, excesses, gaps)
    )
    for at, (row, rack, drop, excess, gap) in enumerate(zip(*columns, strict=True)):
        item, faults = problem.items[row], []
        if rack >= len(problem.racks):
            faults.append(f"is on {rack_name(rack)}, which does not exist")
        elif drop:
            faults.append(
                f"is {text(abs(drop))} {'above' if drop > 0 else 'below'} {rack_name(rack)}"
            )
        elif excess > slack:
            faults.append(f"is {text(excess)} too tall for {rack_name(rack)}")
        if item.rack not in (None, rack):
            faults.append(f"is on {rack_name(rack)}, but is pinned to {rack_name(item.rack or 0)}")
        if gap < -slack:
            faults.append(f"sticks out of the container by {text(-gap)}")
        elif gap < problem.wall_clearance - slack:
            needs = text(problem.wall_clearance)
            faults.append(f"is {text(denoised(gap, slack))} from the wall and needs {needs}")
        for fault in faults:
            yield Violation(f"{item.id} {fault}", (placed[at].ref,))


def _clear_of_zones(placed: Placed) -> Iterator[Violation]:
    problem = placed.problem
    for at, zone in enumerate(problem.zones):
        if zone.enabled and not shape_fault(zone.shape):
            near, depths = depths_in(placed, zone.rack, zone.shape)
            for index in np.flatnonzero(depths > problem.slack):
                one, depth = placed[near[index]], problem.length_text(depths[index])
                message = f"{one.item.id} overlaps {zone.id} by {depth}"
                yield Violation(message, (one.ref, Ref("zones", at)))


def _apart(placed: Placed) -> tuple[float, list[Violation]]:
    """The smallest gap between two objects, and those that are too small, the worst first."""
    problem, slack, text = placed.problem, placed.problem.slack, placed.problem.length_text
    least, clashes = math.inf, list[tuple[float, int, int]]()
    for firsts, seconds, gaps in near_pairs(placed, problem.clearance):
        least, near = gaps.min(initial=least), gaps < problem.clearance - slack
        clashes += zip(
            gaps[near].tolist(), firsts[near].tolist(), seconds[near].tolist(), strict=True
        )
        if len(clashes) >= MOST_CLASHES:
            break
    violations = []
    for gap, first, second in sorted(clashes):
        one, other = placed[first], placed[second]
        name = other.item.id
        if gap < -slack:
            fault = f"overlaps {name} by {text(-gap)}"
        else:
            fault = (
                f"is {text(denoised(gap, slack))} from {name} and needs {text(problem.clearance)}"
            )
        violations.append(Violation(f"{one.item.id} {fault}", (one.ref, other.ref)))
    return denoised(least, slack), violations


def _as_a_whole(problem: RacksProblem, whole: MassProperties) -> Iterator[Violation]:
    text = problem.length_text
    for rack, mass in enumerate(whole.rack_masses):
        if problem.every_rack_used and problem.items and not mass:
            yield Violation(
                f"{rack_name(rack).capitalize()} is empty, but every rack is to be used"
            )
    most = problem.tolerance if problem.goal == "smallest" else None
    if most is not None and whole.distance > most + problem.noise:
        yield Violation(
            f"The centre of mass is {text(whole.distance)} off target; the limit is {text(most)}"
        )
    for name, moment, limit in zip(MOMENTS, whole.moments, problem.inertia_limits, strict=True):
        if limit is not None and abs(moment) > limit + INERTIA_NOISE * whole.moments[:3].max():
            value, bound = (Measure.INERTIA.text(j, problem.units) for j in (moment, limit))
            yield Violation(f"{name} is {value}; its limit is {bound}")
