"""Sorts the stands into the classes that the plan colours them by."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.units import format_number
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.scoring.evaluation import Evaluation

GREY, _BLUE, _ORANGE, _GREEN, _PINK, _SKY, _YELLOW = 7, 0, 1, 2, 3, 4, 5
_STATUS_TONES = {"free": _GREEN, "reserved": _YELLOW, "sold": _PINK}
_PRICE_TONES = _SKY, _GREEN, _YELLOW, _ORANGE, _PINK  # From cheap to dear


class Colour(NamedTuple):
    """`meaning` is what a legend says; it is empty for plain stands."""

    tone: int
    meaning: str


def colours_of(problem: FairProblem, layout: Layout) -> list[Colour]:
    stands = layout.placements
    if problem.colouring == "status":
        return [Colour(_STATUS_TONES[one.status], one.status.capitalize()) for one in stands]
    if problem.colouring == "sector":
        sectors = {one.id: one.sector or "No sector" for one in problem.exhibitors}
        return _by_name(
            [sectors.get(one.exhibitor) for one in stands], [*sectors.values()], "Vacant"
        )
    if not problem.stand_types:
        return [_plain(stand) for stand in stands]
    if problem.colouring == "price":
        return _by_price(Evaluation(problem, layout).prices.round(2).tolist())
    return _by_name([stand.type for stand in stands], [*problem.types], "No type")


def not_by_price(problem: FairProblem) -> FairProblem:
    return problem.replace(colouring="type") if problem.colouring == "price" else problem


def _plain(stand: Placement) -> Colour:
    return Colour(_ORANGE, "Locked stands") if stand.fixed else Colour(_BLUE, "")


def _by_name(names: Sequence[str | None], known: Sequence[str], otherwise: str) -> list[Colour]:
    """Grey is kept for the stands that have none of the names."""
    colours = {name: Colour(at % GREY, name) for at, name in enumerate(dict.fromkeys(known))}
    return [colours.get(name or "", Colour(GREY, otherwise)) for name in names]


def _by_price(prices: Sequence[float]) -> list[Colour]:
    """A few bands, each with about as many of the different prices."""
    colours: dict[float, Colour] = {}
    for tone, band in zip(_PRICE_TONES, np.array_split(np.unique(prices), 5), strict=True):
        ends = dict.fromkeys(map(format_number, [*band[:1], *band[-1:]]))
        colours |= dict.fromkeys(band.tolist(), Colour(tone, " to ".join(ends)))
    return [colours[price] for price in prices]
