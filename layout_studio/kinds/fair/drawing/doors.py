"""The entrances, exits and destinations of a plan."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.drawing import Disc, Labels, Mark, Region, Role
from layout_studio.core.geometry import Geometry, rings_of
from layout_studio.core.ref import Ref
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.doors import outline_of
from layout_studio.kinds.fair.problem.ground import site_of, tolerance_of

_BLUE, _GREEN, _VIOLET = 0, 2, 6
_NAME_SHARE = 1 / 50  # The height of a name's room, over the longer side of the site
_SIDES = np.array([(0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (1, -1), (-1, 1), (1, 1)])


def door_marks(problem: FairProblem) -> Iterator[Mark]:
    if not (problem.access or problem.exits):
        return
    site = site_of(problem.areas, tolerance_of(problem))
    yield from _exit_marks(problem, site)
    if access := problem.access:
        width, exits = access.passage, {one.center for one in problem.exits}
        tone = _BLUE if exits else _GREEN  # Green is for exits, where there are any.
        for point in access.entrances:
            yield Disc(point, width / 2, layer="Entrances", role=Role.HIGHLIGHT, tone=tone)
            if point not in exits:
                yield _name_outside("Entrance", point, width / 2, site)
        for point in access.destinations:
            yield Disc(point, width / 4, layer="Destinations", role=Role.HIGHLIGHT, tone=_VIOLET)


def _exit_marks(problem: FairProblem, site: Geometry) -> Iterator[Mark]:
    """Each is a bar in the wall, or a disc while it lies in none, with its clear space."""
    outline, clear = outline_of(problem), problem.egress.clear if problem.egress else 0
    entrances = problem.access.entrances if problem.access else ()
    passage = problem.access.passage if problem.access else 0
    for index, one in enumerate(problem.exits):
        ref, reach = Ref("exits", index), shapely.Point(one.center).buffer(one.width / 2)
        door = shapely.line_merge(outline.intersection(reach))
        bar = reach if door.is_empty else door.buffer(one.width / 8, cap_style="flat")
        if space := rings_of(site.intersection(door.buffer(clear))):
            yield Region(space, ref, layer="Clearances", role=Role.CLEARANCE)
        yield Region(rings_of(bar), ref, layer="Exits", role=Role.HIGHLIGHT, tone=_GREEN)
        name = f"{one.id}, entrance" if one.center in entrances else one.id
        width = problem.length_text(round(door.length, 2) or one.width)
        gap = max(one.width / 8, passage / 2 if one.center in entrances else 0)
        yield _name_outside(f"{name} ({width})", one.center, gap, site)


def _name_outside(name: str, point: Point, gap: float, site: Geometry) -> Labels:
    """Outside the areas, and along the wall, so that it takes little of a sheet."""
    left, bottom, right, top = (0, 0, 0, 0) if site.is_empty else site.bounds
    height = max(right - left, top - bottom) * _NAME_SHARE or 4 * gap
    level = np.array([max(4, len(name) / 2.2), 1]) * height
    sizes = np.where((_SIDES[:, 1] == 0)[:, None], level[::-1], level)
    centers = point + _SIDES * (sizes / 2 + gap)
    rooms = shapely.box(*(centers - sizes / 2).T, *(centers + sizes / 2).T)
    best = (shapely.area(shapely.intersection(rooms, site)) / level.prod()).round(2).argmin()
    return Labels([name], centers[[best]], sizes[[best]], layer="Labels", role=Role.GUIDE)
