"""Puts one object where the user wants it, and has the others make room.

The row keeps the order of the centres. Objects on each side are pushed away from the dragged one,
no further than they must, and jump over zones and locked objects.
"""

from collections.abc import Iterable, Mapping

from layout_studio.core.units import without_noise
from layout_studio.kinds.line.problem import LineProblem

Centers = Mapping[str, float]


def shoved(problem: LineProblem, free: Centers, locked: Centers, name: str, x: float) -> Centers:
    """The centres of the `free` objects and of `name`. If no room can be made, they overlap."""
    wishes = {**free, name: x}
    # The dragged object passes a neighbour as soon as their centres meet.
    order = sorted(
        wishes, key=lambda other: (wishes[other], (other == name) == (x > free.get(name, x)))
    )
    row = _Row(problem, locked)
    earliest = row.pushed(order, {}, dict.fromkeys(order, 0.0), 1)
    latest = row.pushed(reversed(order), {}, dict.fromkeys(order, problem.length), -1)
    if any(earliest[other] > latest[other] + row.tolerance for other in order):
        return wishes
    limited = {other: min(max(wishes[other], earliest[other]), latest[other]) for other in order}
    spots = (row.clear_spot(name, limited[name], way) for way in (1, -1))
    settled = {name: min(spots, key=lambda spot: abs(spot - limited[name]))}
    at = order.index(name)
    settled = row.pushed(order[at + 1 :], settled, limited, 1)
    settled = row.pushed(reversed(order[:at]), settled, limited, -1)
    return {other: without_noise(center) for other, center in settled.items()}


class _Row:
    def __init__(self, problem: LineProblem, locked: Centers) -> None:
        self.problem = problem
        self.tolerance = 1e-9 * problem.length
        self.lengths = {item.id: item.length for item in problem.items}
        self.lengths |= {zone.id: zone.length for zone in problem.zones}
        self.obstacles = {zone.id: zone.center for zone in problem.zones if zone.enabled} | dict(
            locked
        )
        self.gaps = problem.gap_table()

    def pushed(
        self, names: Iterable[str], settled: Centers, wishes: Centers, way: int
    ) -> dict[str, float]:
        """Settle each object in turn, at or beyond its wish and beyond those before it."""
        centers, passed = dict(settled), list(settled)[:1]
        for name in names:
            before = passed if self.gaps else passed[-1:]  # Only a gap reaches past a neighbour.
            limits = [centers[other] + way * self._apart(name, other) for other in before]
            half = self.lengths[name] / 2
            limits += [wishes[name], half if way > 0 else self.problem.length - half]
            centers[name] = self.clear_spot(name, way * max(way * limit for limit in limits), way)
            passed.append(name)
        return centers

    def clear_spot(self, name: str, x: float, way: int) -> float:
        """The first centre from x on that is clear of every obstacle."""
        spans = [(way * at, self._apart(name, other)) for other, at in self.obstacles.items()]
        for middle, reach in sorted(spans, key=lambda span: span[0] - span[1]):
            if abs(way * x - middle) < reach - self.tolerance:
                x = way * (middle + reach)
        return x

    def _apart(self, name: str, other: str) -> float:
        gap = self.gaps.get(frozenset((name, other)), self.problem.clearance)
        return (self.lengths[name] + self.lengths[other]) / 2 + gap
