"""Exhibitors are as near to each other and to zones, or as far, as `spacing` says."""

from collections.abc import Iterator

import shapely

from layout_studio.core.geometry import Geometry
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem.ground import core_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation, stand_ref

# A thing's geometry, the radius round it if it is a circle, and its address.
_End = tuple[Geometry, float, Ref]


def violations(fair: Evaluation) -> Iterator[Violation]:
    if not fair.problem.spacing:
        return
    ends, text = _ends(fair), fair.problem.length_text
    for position, rule in enumerate(fair.problem.spacing):
        if rule.source not in ends or rule.target not in ends:
            continue
        shapes, radii, refs = zip(ends[rule.source], ends[rule.target], strict=True)
        gap = max(0.0, shapely.distance(*shapes) - sum(radii))
        if gap < rule.least - fair.tolerance:
            limit = f"at least {text(rule.least)}"
        elif rule.most is not None and gap > rule.most + fair.tolerance:
            limit = f"at most {text(rule.most)}"
        else:
            continue
        apart = f"is {text(gap)} from" if gap > fair.tolerance else "touches"
        yield Violation(
            f"{rule.source} {apart} {rule.target}, but must be {limit} away",
            (*sorted(refs), Ref("spacing", position)),
        )


def _ends(fair: Evaluation) -> dict[str, _End]:
    """The zones that count, and the exhibitors that have a stand."""
    ends = {
        zone.id: (*core_of(zone), Ref("zones", position))
        for position, zone in enumerate(fair.problem.zones)
        if core_of(zone)[0] is not None
    }
    outlines = shapely.polygons(fair.stands.corners)
    return ends | {name: (outlines[at], 0, stand_ref(at)) for name, (at, *_) in fair.seats.items()}
