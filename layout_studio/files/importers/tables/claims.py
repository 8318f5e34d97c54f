"""Matches headers to fields."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial

from layout_studio.core.columns import MASS, TOTAL_MASS, Column, Sort
from layout_studio.files.importers.tables.headers import SPLIT_OFF, Header

_OPPOSITES = {"inner": "outer", "outer": "inner", "gross": "net", "each": "total", "total": "each"}

# A field, and how well a header suits it: the lower the better, and None for not at all.
_Claim = tuple[Column, Callable[[Header], int | None]]


def matched(headers: Sequence[Header], wanted: Sequence[Column]) -> dict[str, int]:
    """The column of each field that has one. No column serves two fields."""
    names = _ranks(" ".join(f"{one.headers} {one.stand_ins}" for one in wanted)).keys()
    likely = {
        at: header
        for at, header in enumerate(headers)
        if not names.isdisjoint((*header.keys, *header.words))
    }
    own = [(one, partial(_rank, one, _ranks(one.headers))) for one in wanted]
    stand_ins = [(one, partial(_rank, one, _ranks(one.stand_ins))) for one in wanted]
    mentions = [(one, partial(_mention, _ranks(one.headers))) for one in wanted if one.loose]
    claims: list[_Claim] = [*own, *stand_ins, *mentions]
    columns = _settled(likely, claims)
    for one, rank in stand_ins:
        # With "Width" and "Height" for two axes, the width must make way and take the height.
        if one.required and one.name not in columns:
            columns = max(columns, _settled(likely, [(one, rank), *claims]), key=len)
    if MASS.name in columns:
        columns.pop(TOTAL_MASS.name, None)
    return columns


def _settled(headers: Mapping[int, Header], claims: Sequence[_Claim]) -> dict[str, int]:
    columns: dict[str, int] = {}
    free = dict(headers)
    for one, rank_of in claims:
        ranks = {} if one.name in columns else {at: rank_of(free[at]) for at in free}
        fits = [(_unfitness(one, free[at]), n, at) for at, n in ranks.items() if n is not None]
        if fits:
            columns[one.name] = min(fits)[-1]
            del free[columns[one.name]]
    return columns


@lru_cache(maxsize=256)
def _ranks(names: str) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(names.split())}


def _rank(one: Column, ranks: Mapping[str, int], header: Header) -> int | None:
    adds_up = one.sort in (Sort.MASS, Sort.NUMBER)
    if adds_up and ("total" in header.qualifiers) != (one.name == TOTAL_MASS.name):
        return None
    says_it_twice = header.words <= ranks.keys()  # As "Länge / Length" and "Qty pcs" do
    names = (*header.keys, *header.words) if says_it_twice else header.keys
    return min((ranks[name] for name in names if name in ranks), default=None)


def _mention(ranks: Mapping[str, int], header: Header) -> int | None:
    return min((ranks[word] for word in header.words if word in ranks), default=None)


def _unfitness(one: Column, header: Header) -> tuple[int, bool]:
    said = header.qualifiers
    against = sum((_OPPOSITES[wish] in said) - (wish in said) for wish in one.prefers.split())
    return against, SPLIT_OFF in said
