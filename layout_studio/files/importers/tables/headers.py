"""Reads headers, and matches them to fields."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from layout_studio.files.importers.tables import fields
from layout_studio.files.importers.tables.fields import UNITS, Field, word_set, words_of

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
# Words that can be left out of a header without changing what it means.
_FILLERS = word_set(
    "item items object box case carton pallet package part product container truck vehicle "
    "machine zone unit piece each per of in en gross brutto brut bruto outer inner inside "
    "internal interior overall size dim eur usd gbp chf"
)
_KNOWN = frozenset(
    name for one in vars(fields).values() if isinstance(one, Field) for name in one.headers.split()
)


@dataclass(frozen=True)
class Header:
    """`keys` are what it may be looked up by: in full, and then without fillers."""

    text: str
    keys: tuple[str, ...]
    unit: str | None


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    plain = unicodedata.normalize("NFKC", text[:200])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)
    words = words_of(_BRACKETS.sub(" ", spaced)) or words_of(spaced)
    words = ["max" if word in ("maximum", "maximal", "maximales") else word for word in words]
    whole = "".join(words)
    unit = next(filter(None, map(unit_in, _BRACKETS.findall(plain))), None)
    if words and words[-1] in UNITS and not unit:
        unit = UNITS[words[-1]]
        words = words[:-1] or [unit]
    brief = "".join(word for word in words if word not in _FILLERS)
    return Header(" ".join(text.split()), (whole, "".join(words), brief), unit)


def unit_in(text: str) -> str | None:
    """The unit in a remark such as "mm", "in mm" or "kg/piece"."""
    words = words_of(text) or [text.strip()]
    found = [UNITS[word] for word in words if word in UNITS]
    if words[0] == "in" and len(words) > 1:
        found = found[1:]
    return found[0] if found else None


def is_known_header(text: str) -> bool:
    return not _KNOWN.isdisjoint(header_of(text).keys)


def matched(headers: Sequence[Header], wanted: Sequence[Field]) -> dict[str, int]:
    """The column of each field that has one. No column serves two fields."""
    columns: dict[str, int] = {}
    free = {at: header for at, header in enumerate(headers) if header.text}
    claims = [(one, one.headers) for one in wanted] + [(one, one.stand_ins) for one in wanted]
    for one, names in claims:
        ranks = {name: rank for rank, name in enumerate(names.split())}
        fits = [(ranks[key], at) for at in free for key in free[at].keys if key in ranks]
        if fits and one.name not in columns:
            columns[one.name] = min(fits)[1]
            del free[columns[one.name]]
    return columns
