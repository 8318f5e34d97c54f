"""Edits to single stands: adding one to a row, resizing, merging, splitting and swapping."""

import math
from collections.abc import Callable, Collection, Sequence

import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import turned
from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Bounds, clean_point
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point, UnusedNames
from layout_studio.editing.entries import (
    entries,
    entry,
    with_added,
    with_entries,
    with_placements,
    without,
)
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.numbering import numbered
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.project import Scenario

# Gets the selection, and gives the new one too.
StandEdit = Callable[[Scenario, Collection[Ref]], tuple[Scenario, list[Ref]]]

_ROW_REACH = 4  # Frontages. A stand further away than this is no neighbour to line up with.
_VACANT = {"exhibitor": None, "label": "", "status": "free"}


def problem_of(scenario: Scenario) -> FairProblem:
    assert isinstance(scenario.problem, FairProblem)
    return scenario.problem


def new_stand(scenario: Scenario, point: Point) -> Placement:
    """Locked, so that solving keeps it. In a gap of a row, it lines up against its neighbour."""
    problem, stands = problem_of(scenario), entries(scenario, PLACEMENTS)
    depth, frontage = problem.stand.depth, problem.stand.frontage
    nearest = sorted(stands, key=lambda stand: math.dist(stand.center, point))[:12]
    angle = nearest[0].angle if nearest else 0 if problem.angle == "best" else problem.angle
    for other in nearest:
        ahead, aside = turned(np.subtract(point, other.center), -other.angle).tolist()
        gap, line = abs(aside) - other.size[1] / 2, (other.size[0] - depth) / 2
        if abs(ahead - line) < depth / 2 and 0 < gap < _ROW_REACH * frontage:
            places = math.floor(gap / frontage) + 0.5
            aside = math.copysign(other.size[1] / 2 + places * frontage, aside)
            point, angle = (
                clean_point(other.center + turned((line, aside), other.angle)),
                other.angle,
            )
            break
    number = UnusedNames(stand.item for stand in stands).take(str(len(stands) + 1))
    stand = Placement(item=number, center=point, size=(depth, frontage), angle=angle)
    if problem.numbering != "rows":
        stand = numbered(problem, [*stands, stand], kept=range(len(stands)))[-1]
    stand = stand.replace(locked=True)
    return typed(problem, stand) if problem.stand_types else stand


def typed(problem: FairProblem, stand: Placement) -> Placement:
    """With the type of its size. If there is none it is locked, which allows any size."""
    if not problem.stand_types:
        raise InputError("All stands have one size until you add stand types.")
    own_first = sorted(problem.stand_types, key=lambda one: (one.id != stand.type, one.open_sides))
    for one in own_first:
        if any(np.allclose(size, stand.size, rtol=1e-6, atol=0) for size in one.sizes):
            return stand.replace(type=one.id)
    nearest = min(own_first, key=lambda one: abs(one.area - math.prod(stand.size)))
    return stand.replace(type=stand.type or nearest.id, locked=True)


def reshaped(problem: FairProblem, stand: Placement, bounds: Bounds) -> Placement:
    """`bounds` are in the stand's own frame: from its centre, with x towards its front."""
    back, right, front, left = bounds
    if front <= back or left <= right:
        raise InputError("The size must stay above zero.")
    center = stand.center + turned(((back + front) / 2, (right + left) / 2), stand.angle)
    size = without_noise(front - back), without_noise(left - right)
    return typed(problem, stand.replace(center=clean_point(center), size=size))


def merged(scenario: Scenario, refs: Collection[Ref]) -> tuple[Scenario, list[Ref]]:
    """One stand in place of several. It is the named one, if one is, or else the first."""
    chosen = _stands_among(scenario, refs)
    if len(chosen) < 2:
        raise InputError("Select two or more stands to merge.")
    named = [ref for ref, one in chosen.items() if one.exhibitor or one.label]
    if len(named) > 1:
        raise InputError("More than one of these stands is taken. Clear all names but one first.")
    kept = (named or [*chosen])[0]
    first, stands = chosen[kept], Stands.of([*chosen.values()])
    corners = turned(stands.corners - first.center, -first.angle).reshape(-1, 2)
    low, high = corners.min(axis=0), corners.max(axis=0)
    if not math.isclose((high - low).prod(), stands.sizes.prod(axis=1).sum(), rel_tol=1e-4):
        raise InputError("These stands do not make a rectangle.")
    whole = reshaped(problem_of(scenario), first, (*low.tolist(), *high.tolist()))
    gone = chosen.keys() - {kept}
    place = Ref(PLACEMENTS, kept.position - sum(ref < kept for ref in gone))
    return without(with_entries(scenario, {kept: whole}), gone), [place]


def split(scenario: Scenario, refs: Collection[Ref]) -> tuple[Scenario, list[Ref]]:
    """Each stand in two along its front: into sizes on sale, as evenly as can be, or in halves."""
    problem, chosen = problem_of(scenario), _stands_among(scenario, refs)
    if not chosen:
        raise InputError("Select a stand to split.")
    numbers = UnusedNames(stand.item for stand in entries(scenario, PLACEMENTS))
    firsts, seconds = {}, []
    for ref, stand in chosen.items():
        x, y = stand.size[0] / 2, stand.size[1] / 2
        cut = _where_to_cut(problem, stand.size) - y
        firsts[ref] = reshaped(problem, stand, (-x, -y, x, cut))
        other = stand.replace(item=numbers.take(f"{stand.item}a"), **_VACANT)
        seconds.append(reshaped(problem, other, (-x, cut, x, y)))
    count = len(entries(scenario, PLACEMENTS))
    new = [Ref(PLACEMENTS, count + at) for at in range(len(seconds))]
    return with_added(with_entries(scenario, firsts), PLACEMENTS, seconds), [*firsts, *new]


def renumbered(scenario: Scenario, refs: Collection[Ref]) -> tuple[Scenario, list[Ref]]:
    """All stands that are not fixed, whatever is selected."""
    if not (stands := entries(scenario, PLACEMENTS)):
        raise InputError("There are no stands to number yet.")
    return with_placements(scenario, numbered(problem_of(scenario), stands)), list(refs)


def swapped(scenario: Scenario, ref: Ref, point: Point) -> Scenario | None:
    """With the names on this stand and on the one at the point exchanged, if there are such."""
    stands, stand = entries(scenario, PLACEMENTS), entry(scenario, ref)
    if not (stand.exhibitor or stand.label):
        return None
    arrays = Stands.of(stands)
    offsets = point - arrays.centers
    ahead = (offsets * arrays.facing).sum(axis=1)
    aside = (offsets * arrays.facing[:, ::-1] * (-1, 1)).sum(axis=1)
    hits = np.flatnonzero((arrays.sizes / 2 > np.abs([ahead, aside]).T).all(axis=1)).tolist()
    if not hits or ref.position in hits:
        return None
    other = stands[hits[0]]
    if other.fixed:
        state = "locked" if other.status == "free" else other.status
        raise InputError(f"Stand {other.item} is {state}, so it keeps its exhibitor.")
    changes = {
        ref: stand.replace(exhibitor=other.exhibitor, label=other.label),
        Ref(PLACEMENTS, hits[0]): other.replace(exhibitor=stand.exhibitor, label=stand.label),
    }
    return with_entries(scenario, changes)


def vacated(stand: Placement) -> Placement:
    """A copy of a stand is not its exhibitor's too."""
    return stand.replace(exhibitor=None, status="free", price=None)


def _stands_among(scenario: Scenario, refs: Collection[Ref]) -> dict[Ref, Placement]:
    """A locked stand may be reshaped on purpose, since that is how odd sizes are made."""
    chosen = {ref: entry(scenario, ref) for ref in sorted(refs) if ref.group == PLACEMENTS}
    for stand in chosen.values():
        if stand.status != "free":
            raise InputError(f"Stand {stand.item} is {stand.status}. Set it free to change it.")
    return chosen


def _where_to_cut(problem: FairProblem, size: Sequence[float]) -> float:
    depth, frontage = size
    sizes = (one for kind in problem.stand_types for one in kind.sizes)
    fronts = [front for deep, front in sizes if math.isclose(deep, depth, rel_tol=1e-6)]
    cuts = [a for a in fronts if any(math.isclose(a + b, frontage, rel_tol=1e-6) for b in fronts)]
    return min(cuts, key=lambda cut: (abs(cut - frontage / 2), -cut), default=frontage / 2)
