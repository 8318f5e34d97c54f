"""Exhibitors are as near to each other and to zones, or as far, as `spacing` says."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely

from layout_studio.core.geometry import Geometry
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem.ground import core_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation, stand_ref


class _End(NamedTuple):
    """A stand or a zone: all that is within `radius` of `core`."""

    core: Geometry
    radius: float
    ref: Ref


def violations(fair: Evaluation) -> Iterator[Violation]:
    if not fair.problem.spacing:
        return
    ends, text = _ends(fair), fair.problem.length_text
    for position, rule in enumerate(fair.problem.spacing):
        if rule.source not in ends or rule.target not in ends:
            continue
        one, other = ends[rule.source], ends[rule.target]
        gap = max(0.0, one.core.distance(other.core) - one.radius - other.radius)
        if gap < rule.least - fair.tolerance:
            limit = f"at least {text(rule.least)}"
        elif rule.most is not None and gap > rule.most + fair.tolerance:
            limit = f"at most {text(rule.most)}"
        else:
            continue
        apart = f"is {text(gap)} from" if gap > fair.tolerance else "touches"
        yield Violation(
            f"{rule.source} {apart} {rule.target}, but must be {limit} away",
            (*sorted((one.ref, other.ref)), Ref("spacing", position)),
        )


def _ends(fair: Evaluation) -> dict[str, _End]:
    """The zones that count, and the exhibitors that have a stand."""
    ends = {
        zone.id: _End(*core_of(zone), Ref("zones", position))
        for position, zone in enumerate(fair.problem.zones)
        if core_of(zone)[0] is not None
    }
    outlines = shapely.polygons(fair.stands.corners)
    for name, (index, *_) in fair.seats.items():
        ends[name] = _End(outlines[index], 0, stand_ref(index))
    return ends
