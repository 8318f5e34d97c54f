"""Judges a racks layout on exact geometry. It shares nothing with the solvers' phi-functions."""

from collections.abc import Iterator

import shapely

from layout_studio.core.geometry import polygon_geometry, shape_fault
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Figure, Score, Violation
from layout_studio.core.shapes import Circle, Shape
from layout_studio.core.units import Measure
from layout_studio.kinds.racks.check import unsound_parts
from layout_studio.kinds.racks.mass_properties import MOMENTS, MassProperties
from layout_studio.kinds.racks.problem import RacksProblem, rack_name
from layout_studio.kinds.racks.standing import (
    Standing,
    near_pairs,
    signed_distance,
    standing_objects,
    wall_gap,
)

Pairs = list[tuple[Standing, Standing, float]]


def score(problem: RacksProblem, layout: Layout) -> Score:
    objects = standing_objects(problem, layout)
    whole = MassProperties.of(problem, objects)
    pairs = list(near_pairs(objects, problem.clearance))
    figures, offset, slack = [], round(whole.distance, 12), problem.slack
    if problem.goal == "smallest":
        figures.append(Figure("radius", "Radius", needed_radius(problem, objects), Measure.LENGTH))
    figures.append(Figure("offset", "Offset from the target", offset, Measure.LENGTH))
    figures.append(Figure("mass", "Total mass", whole.mass, Measure.MASS))
    if pairs:
        least = round(min(gap for *_, gap in pairs), 9)
        figures.append(Figure("clearance", "Smallest clearance", least, Measure.LENGTH))
    violations = [
        *unsound_parts(problem),
        *roll_call({item.id: 1 for item in problem.items}, layout),
        *(fault for one in objects for fault in _in_its_place(problem, one, slack)),
        *_clear_of_zones(problem, objects),
        *_apart(problem, pairs),
        *_as_a_whole(problem, whole),
    ]
    return Score(figures[0], [*figures[1:], *_details(whole)], violations)


def needed_radius(problem: RacksProblem, objects: list[Standing]) -> float:
    return max((one.outer_radius for one in objects), default=0) + problem.wall_clearance


def _details(whole: MassProperties) -> Iterator[Figure]:
    for axis, offset in zip("xyz", whole.offset.round(12).tolist(), strict=True):
        yield Figure(f"offset_{axis}", f"Offset in {axis}", offset, Measure.LENGTH, detail=True)
    for rack, mass in enumerate(whole.rack_masses):
        yield Figure(
            f"mass_rack_{rack}", f"Mass on {rack_name(rack)}", mass, Measure.MASS, detail=True
        )
    for name, moment in zip(MOMENTS, whole.moments.round(12).tolist(), strict=True):
        yield Figure(name, name, moment, Measure.INERTIA, detail=True)


def _in_its_place(problem: RacksProblem, one: Standing, slack: float) -> Iterator[Violation]:
    text, rack = problem.length_text, rack_name(one.rack)
    faults = []
    if one.rack >= len(problem.racks):
        faults.append(f"is on {rack}, which does not exist")
    elif abs(drop := one.base - problem.racks[one.rack]) > max(slack, 1e-6 * one.body.height):
        faults.append(f"is {text(abs(drop))} {'above' if drop > 0 else 'below'} {rack}")
    elif (excess := one.base + one.body.height - problem.ceiling(one.rack)) > slack:
        faults.append(f"is {text(excess)} too tall for {rack}")
    if one.item.rack not in (None, one.rack):
        faults.append(f"is on {rack}, but is pinned to {rack_name(one.item.rack or 0)}")
    if problem.goal == "balance":
        gap = wall_gap(problem.container, one.body, one.corners, one.base)
        if gap < -slack:
            faults.append(f"sticks out of the container by {text(-gap)}")
        elif gap < problem.wall_clearance - slack:
            faults.append(f"is {text(gap)} from the wall and needs {text(problem.wall_clearance)}")
    return (Violation(f"{one.item.id} {fault}", (one.ref,)) for fault in faults)


def _clear_of_zones(problem: RacksProblem, objects: list[Standing]) -> Iterator[Violation]:
    slack = problem.slack
    for at, zone in enumerate(problem.zones):
        for one in objects if zone.enabled and not shape_fault(zone.shape) else ():
            if one.rack == zone.rack and (depth := _depth_in(one, zone.shape)) > slack:
                message = f"{one.item.id} overlaps {zone.id} by {problem.length_text(depth)}"
                yield Violation(message, (one.ref, Ref("zones", at)))


def _depth_in(one: Standing, zone: Shape) -> float:
    if isinstance(zone, Circle):
        to_center = signed_distance(one.core, shapely.Point(zone.center))
        return zone.radius + one.body.rounding - to_center
    ground = polygon_geometry(zone)
    if one.body.rounding:
        to_edge = float(ground.boundary.distance(one.core))
        return one.body.rounding + (to_edge if ground.contains(one.core) else -to_edge)
    overlap = shapely.intersection(shapely.make_valid(one.core), ground)  # The zone may be concave.
    return float(4 * overlap.area / overlap.length) if overlap.area else 0.0


def _apart(problem: RacksProblem, pairs: Pairs) -> Iterator[Violation]:
    text, slack = problem.length_text, problem.slack
    for one, other, gap in pairs:
        if gap < problem.clearance - slack:
            name = other.item.id
            near = f"is {text(round(gap, 9))} from {name} and needs {text(problem.clearance)}"
            fault = f"overlaps {name} by {text(-gap)}" if gap < -slack else near
            yield Violation(f"{one.item.id} {fault}", (one.ref, other.ref))


def _as_a_whole(problem: RacksProblem, whole: MassProperties) -> Iterator[Violation]:
    text = problem.length_text
    for rack, mass in enumerate(whole.rack_masses):
        if problem.every_rack_used and problem.items and not mass:
            yield Violation(
                f"{rack_name(rack).capitalize()} is empty, but every rack is to be used"
            )
    most = problem.tolerance if problem.goal == "smallest" else None
    if most is not None and whole.distance > most + problem.slack / 10:
        yield Violation(
            f"The centre of mass is {text(whole.distance)} off target; the limit is {text(most)}"
        )
    for name, moment, limit in zip(MOMENTS, whole.moments, problem.inertia_limits, strict=True):
        if limit is not None and abs(moment) > limit + 1e-9 * whole.moments[:3].max():
            value, bound = (Measure.INERTIA.text(j, problem.units) for j in (moment, limit))
            yield Violation(f"{name} is {value}; its limit is {bound}")
