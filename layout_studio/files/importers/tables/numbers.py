"""Numbers as they stand in cells: with either decimal mark, grouped digits and units."""

import re
from collections.abc import Iterable

from layout_studio.core.errors import InputError
from layout_studio.core.value import LARGEST
from layout_studio.files.importers.grid import Cell, text_of

DECIMAL_MARKS = {"point": ".", "comma": ","}
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # From East Asian keyboards
_CURRENCY = r"(?:[$€£¥]|EUR|USD|GBP|CHF)"
_NUMBER = re.compile(
    rf"'?{_CURRENCY}?\s*(?P<sign>[-+−]?)(?P<digits>[.,]?\d(?:[\d.,]|[\s'’](?=\d{{3}}(?!\d)))*)"
    rf"(?P<exponent>[eE][-+]?\d+)?(?:(?<=[.,])[-–])?\s*(?:{_CURRENCY}|(?P<unit>[^\W\d_]+|['\"])\.?)?"
)
_INCHES = re.compile(  # Such as 4' 6", 3 ft 2 in or 12 1/2"
    r"(?:(\d{1,6}) ?(?:'|\u2032|’|ft\.?)[ -]*)?(\d{1,6}(?:\.\d+)?)??[ -]?"
    r"(?:\b(\d\d?)/([1-9]\d?))? ?(?:\"|''|\u2033|”|in\.?)"
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WELL_FORMED = {
    mark: re.compile(rf"(\d*|\d{{1,3}}([{group}\s'’]\d{{2,3}})*[{group}\s'’]\d{{3}})([{mark}]\d*)?")
    for mark, group in (".,", ",.")
}


def decimal_mark_in(cells: Iterable[Cell]) -> str | None:
    """The mark that these cells use, if some of them show it and none disagree."""
    marks = set()
    for cell in set(cells):
        if isinstance(cell, str) and (parts := _NUMBER.fullmatch(cell.translate(_NARROW).strip())):
            marks.add(_evident_mark(parts))
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def number_in(cell: Cell, decimal_mark: str | None) -> tuple[float, str]:
    """The number and the word after it. `decimal_mark` settles those that read either way."""
    value, unit = (cell, "") if isinstance(cell, float) else _parsed(cell, decimal_mark)
    if not abs(value) <= LARGEST:
        raise InputError(f"{text_of(cell)} is too large.")
    return value, unit


def reads_either_way(text: str) -> bool:
    parts = _NUMBER.fullmatch(text)
    return bool(parts and not parts["exponent"] and _EITHER_WAY.fullmatch(parts["digits"]))


def _parsed(cell: Cell, decimal_mark: str | None) -> tuple[float, str]:
    text = text_of(cell).translate(_NARROW)
    if text.startswith("="):
        raise InputError(
            f"the formula {text} has no stored value. Open and save the file in a spreadsheet."
        )
    parts = _NUMBER.fullmatch(text)
    if not parts and (imperial := _INCHES.fullmatch(text)) and any(imperial.groups()):
        feet, inches, above, below = (float(number or 0) for number in imperial.groups())
        return 12 * feet + inches + above / (below or 1), "in"
    mark = (parts and _evident_mark(parts)) or decimal_mark
    if parts and not mark and reads_either_way(text):
        whole, rest = re.split("[.,]", parts["digits"])
        raise InputError(
            f'"{text}" could be {whole}{rest} or {float(f"{whole}.{rest}"):g}. '
            "Choose the decimal mark (--decimal point or comma)."
        )
    if not parts or not _WELL_FORMED[mark or "."].fullmatch(parts["digits"]):
        raise InputError(f'"{text[:60]}" is not a number.')
    whole, _, fraction = parts["digits"].partition(mark or ".")
    value = float(re.sub(r"\D", "", whole) + f".{fraction}{parts['exponent'] or ''}")
    return value if parts["sign"] in ("", "+") else -value, parts["unit"] or ""


def _evident_mark(parts: re.Match[str]) -> str | None:
    digits = parts["digits"]
    marks = re.findall("[.,]", digits)
    if not marks or (_EITHER_WAY.fullmatch(digits) and not parts["exponent"]):
        return None
    last: str = marks[-1]
    return last if marks.count(last) == 1 else {".": ",", ",": "."}[last]
