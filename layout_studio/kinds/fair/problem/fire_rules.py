"""Usual figures for aisles and ways out. They differ by place and venue, so all can be edited."""

import math
from typing import NamedTuple

from layout_studio.core.units import METRES, without_noise
from layout_studio.kinds.fair.problem import Access, Egress, FairProblem

_FOOT, _INCH = METRES["ft"], METRES["in"]


class FireRules(NamedTuple):
    """In metres."""

    aisle: float
    max_travel: float
    max_dead_end: float | None
    width_per_person: float


RULES = {
    "Germany": FireRules(3, 30, None, 1.2 / 200),
    "Germany, high hall": FireRules(3, 60, None, 1.2 / 200),
    "United States": FireRules(10 * _FOOT, 200 * _FOOT, 20 * _FOOT, 0.2 * _INCH),
    "United States, sprinklers": FireRules(10 * _FOOT, 250 * _FOOT, 20 * _FOOT, 0.2 * _INCH),
}
OWN = "Own figures"


def with_rules(problem: FairProblem, name: str) -> FairProblem:
    if name == OWN:
        return problem
    figures = RULES[name]._asdict()
    own = {key: m and without_noise(m / METRES[problem.units]) for key, m in figures.items()}
    aisle = own.pop("aisle")
    egress = (problem.egress or Egress(clear=aisle)).replace(**own)
    return problem.replace(
        aisle=aisle, egress=egress, access=problem.access or Access(passage=aisle)
    )


def rules_of(problem: FairProblem) -> str:
    if egress := problem.egress:
        own = problem.aisle, egress.max_travel, egress.max_dead_end, egress.width_per_person
        metres = [(length or 0) * METRES[problem.units] for length in own]
        for name, rules in RULES.items():
            if all(
                math.isclose(a, b or 0, rel_tol=1e-6) for a, b in zip(metres, rules, strict=True)
            ):
                return name
    return OWN
