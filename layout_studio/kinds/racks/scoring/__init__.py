"""Judges a racks layout on exact geometry. It shares nothing with the solvers' phi-functions."""

import math
from collections.abc import Iterator

from layout_studio.core.layout import Layout
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Figure, Score
from layout_studio.core.units import Measure
from layout_studio.kinds.racks.problem import MOMENTS, RacksProblem, rack_name
from layout_studio.kinds.racks.problem.check import unsound_parts
from layout_studio.kinds.racks.scoring.clearance import clashes
from layout_studio.kinds.racks.scoring.mass_properties import (
    MassProperties,
    excess_inertia,
    off_balance,
)
from layout_studio.kinds.racks.scoring.placed import Placed
from layout_studio.kinds.racks.scoring.racks import empty_racks, off_their_racks
from layout_studio.kinds.racks.scoring.wall import too_near_the_wall
from layout_studio.kinds.racks.scoring.zones import in_zones


def score(problem: RacksProblem, layout: Layout) -> Score:
    placed = Placed(problem, layout)
    whole, figures = MassProperties(placed), []
    least, too_near = clashes(placed)
    if problem.goal == "smallest":
        figures.append(Figure("radius", "Radius", placed.needed_radius, Measure.LENGTH))
    figures.append(Figure("offset", "Offset from the target", whole.distance, Measure.LENGTH))
    figures.append(Figure("mass", "Total mass", whole.mass, Measure.MASS))
    if least < math.inf:
        figures.append(Figure("clearance", "Smallest clearance", least, Measure.LENGTH))
    violations = [
        *unsound_parts(problem),
        *roll_call({item.id: 1 for item in problem.items}, layout),
        *off_their_racks(placed),
        *too_near_the_wall(placed),
        *in_zones(placed),
        *too_near,
        *empty_racks(placed),
        *off_balance(problem, whole),
        *excess_inertia(problem, whole),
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
