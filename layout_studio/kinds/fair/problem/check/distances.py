"""Spacing rules that contradict each other or the hall."""

import math
from collections import defaultdict
from itertools import combinations

import numpy as np
import shapely

from layout_studio.core.errors import InputError
from layout_studio.core.ref import Ref
from layout_studio.kinds.fair.problem import (
    FairProblem,
)
from layout_studio.kinds.fair.problem.check.room import room_for_stands, sizes_for
from layout_studio.kinds.fair.problem.ground import (
    core_of,
    tolerance_of,
)

# The tightest limit between two things, and the position of the rule that sets it.
_Limits = dict[str, dict[str, tuple[float, int]]]


def check(problem: FairProblem) -> None:
    if problem.spacing and not room_for_stands(problem).ground.is_empty:
        _Rules(problem).check()


class _Rules:
    def __init__(self, problem: FairProblem) -> None:
        self.problem, self.text, self.slack = (
            problem,
            problem.length_text,
            500 * tolerance_of(problem),
        )
        self.floor = room_for_stands(problem).ground
        self.hull = self.floor.convex_hull
        self.exhibitors = {one.id: one for one in problem.exhibitors}
        self.zones = {zone.id: core_of(zone) for zone in problem.zones if zone.enabled}
        known = self.exhibitors.keys() | self.zones.keys()
        self.rules = [(at, rule) for at, rule in enumerate(problem.spacing) if rule.ends <= known]
        self.most: _Limits = defaultdict(dict)
        for at, rule in self.rules:
            for one, other in ((rule.source, rule.target), (rule.target, rule.source)):
                if rule.most is not None:
                    self.most[one][other] = min(
                        self.most[one].get(other, (math.inf, at)), (rule.most, at)
                    )

    def check(self) -> None:
        for at, rule in self.rules:
            if rule.least:
                self._check_apart(at, rule.source, rule.target, rule.least)
        for name in self.exhibitors:
            self._check_near(name)

    def _check_apart(self, at: int, one: str, other: str, least: float) -> None:
        need = f"{one} must be at least {self.text(least)} from {other}"
        near_one, near_other, least = self.most[one], self.most[other], least - self.slack
        if other in near_one and (limit := near_one[other])[0] < least:
            raise _conflict(f"{need}, but also at most {self.text(limit[0])}", at, limit[1])
        if (farthest := self._farthest(one, other)) < least:
            raise _conflict(f"{need}, but the floor allows {self.text(farthest)} at most", at)
        for third in sorted(near_one.keys() & near_other.keys()):
            (first, first_at), (second, second_at) = near_one[third], near_other[third]
            if first + self._span(third) + second < least:
                raise _conflict(f"{need}, but both must be near {third}", at, first_at, second_at)

    def _check_near(self, name: str) -> None:
        near = [(zone, *limit) for zone, limit in self.most[name].items() if zone in self.zones]
        for zone, most, at in near:
            core, radius = self.zones[zone]
            if (gap := self.floor.distance(core) - radius) > most + self.slack:
                raise _conflict(
                    f"{name} must be within {self.text(most)} of {zone}, but no stand can be "
                    f"nearer than {self.text(gap)}",
                    at,
                )
        for (one, first, first_at), (other, second, second_at) in combinations(near, 2):
            cores, radii = zip(self.zones[one], self.zones[other], strict=True)
            gap = shapely.distance(*cores) - sum(radii)
            if gap > first + self._span(name) + second + self.slack:
                fault = (
                    f"{name} must be near both {one} and {other}, which are {self.text(gap)} apart"
                )
                raise _conflict(fault, first_at, second_at)

    def _span(self, name: str) -> float:
        """No two points of the thing are farther apart."""
        if name in self.zones:
            core, radius = self.zones[name]
            return float(2 * (shapely.minimum_bounding_radius(core) + radius))
        return max(math.hypot(*size) for size in sizes_for(self.problem, self.exhibitors[name]))

    def _farthest(self, *names: str) -> float:
        """No places of the two things are farther apart."""
        outline = shapely.get_coordinates(self.hull)
        for name in self.zones.keys() & names:
            core, radius = self.zones[name]
            ways = shapely.get_coordinates(core)[:, None] - outline
            return float(np.linalg.norm(ways, axis=2).max(axis=1).min() - radius)
        return float(2 * shapely.minimum_bounding_radius(self.hull))


def _conflict(fault: str, *rules: int) -> InputError:
    remedy = "Ease the rule" if len(rules) == 1 else "Ease or remove one of the rules"
    return InputError(f"{fault}. {remedy}.", (Ref("spacing", at) for at in rules))
