"""What a header says: a name, a unit, and whether its value is inner, gross or in total."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from layout_studio.core import columns
from layout_studio.core.columns import UNITS, Column, word_set, words_of

SPLIT_OFF = "split off"  # The qualifier of a side that is part of a cell.

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_QUALIFIERS = {
    word: qualifier
    for qualifier, words in {
        "inner": "inner inside internal interior innen interieur interieure",
        "outer": "outer outside external exterior aussen exterieur exterieure",
        "net": "net netto neto",
        "gross": "gross brutto brut bruto",
        "each": "each unit piece einzel unitaire unitario",
        "total": "total totale gesamt",
    }.items()
    for word in words.split()
}
# Words that can be left out of a header without changing which field it names.
_FILLERS = word_set(
    "item items object box case carton pallet package part product container truck vehicle "
    "machine zone per of in en overall size dim dims dimension dimensions abmessungen "
    "eur usd gbp chf"
).union(_QUALIFIERS)
_REWORDINGS = {
    r"(?<=[a-z])(?=[A-Z\u4e00-\u9fff])|(?<=[\u4e00-\u9fff])(?=[A-Za-z])": " ",
    r"(?i)\b(innen|au(?:ss|ß)en|brutto|netto|gesamt|einzel)(?=\w{4})": r"\1 ",
    r"(?i)\bg\.? ?w\b|毛重": "gross weight",
    r"(?i)\bn\. ?w\b|净重": "net weight",
    r"(?i)(?:/|\b(?:per|pro|je) ) ?(?:pcs?|piece|unit|ea|stk|stück|ctn|carton|box)\b": " (each)",
    r"(?i)^(?:no|number)\.? of ": "",
    r"(?i)\bmaxim(?:um|al|ales)\b": "max",
}
_REWORDED = [(re.compile(pattern), wording) for pattern, wording in _REWORDINGS.items()]
_KNOWN = frozenset(
    name
    for one in vars(columns).values()
    if isinstance(one, Column)
    for name in one.headers.split()
)


@dataclass(frozen=True)
class Header:
    """`keys` are what it may be looked up by: in full, and then without fillers.

    `words` are those that are no fillers. A header with neither matches no field by itself.
    """

    text: str
    keys: tuple[str, ...] = ()
    words: frozenset[str] = frozenset()
    unit: str | None = None
    qualifiers: frozenset[str] = frozenset()


@lru_cache(maxsize=4096)
def header_of(text: str) -> Header:
    plain = unicodedata.normalize("NFKC", text[:200])
    unit = next(filter(None, map(unit_in, _BRACKETS.findall(plain))), None)
    for pattern, wording in _REWORDED:
        plain = pattern.sub(wording, plain)
    words = words_of(_BRACKETS.sub(" ", plain)) or words_of(plain)
    whole = "".join(words)
    if words and words[-1] in UNITS and not unit:
        unit = UNITS[words[-1]]
        words = words[:-1] or [unit]
    brief = [word for word in words if word not in _FILLERS]
    qualifiers = frozenset(_QUALIFIERS[word] for word in words_of(plain) if word in _QUALIFIERS)
    keys = whole, "".join(words), "".join(brief)
    return Header(" ".join(text.split()), keys, frozenset(brief), unit, qualifiers)


def unit_in(text: str) -> str | None:
    """The unit in a remark such as "mm", "in mm" or "kg/piece"."""
    words = words_of(text) or [text.strip()]
    found = [UNITS[word] for word in words if word in UNITS]
    if words[0] == "in" and len(words) > 1:
        found = found[1:]
    return found[0] if found else None


def is_known_header(text: str) -> bool:
    return not _KNOWN.isdisjoint(header_of(text).keys)
