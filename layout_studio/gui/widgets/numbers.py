"""Numbers as the user reads and types them."""

import math
import re
from collections.abc import Iterable

from PySide6.QtCore import QLocale

from layout_studio.core.errors import InputError
from layout_studio.core.units import METRES, Unit
from layout_studio.core.value import LARGEST

_MARK_IN_A_NUMBER = r"(?<=\d)[.,](?=\d)"


def decimal_mark() -> str:
    return QLocale().decimalPoint()


def localised(text: str, names: Iterable[str] = ()) -> str:
    """Text with numbers such as 1,003.5 in the user's notation. The `names` in it stay as typed."""
    if decimal_mark() == ".":
        return text
    marks = {".": decimal_mark(), ",": QLocale().groupSeparator()}
    kept = [name for name in names if name in text and re.search(_MARK_IN_A_NUMBER, name)]
    pattern = "|".join([*map(re.escape, sorted(kept, key=len, reverse=True)), _MARK_IN_A_NUMBER])
    return re.sub(pattern, lambda found: marks.get(found[0], found[0]), text)


def number_text(value: float) -> str:
    """For editing: every digit that matters, and no separators."""
    return f"{value + 0:.12g}".replace(".", decimal_mark())


def parse_number(text: str) -> float:
    """Either decimal mark is accepted. Where both appear, the first one groups thousands."""
    digits = re.sub(r"[\s'_]", "", text).replace("−", "-")
    if "," in digits and "." in digits:
        digits = digits.replace(min(",.", key=digits.index), "")
    elif decimal_mark() == "." and re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+", digits):
        digits = digits.replace(",", "")
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f'"{text.strip()}" is not a number.')
    if abs(value) > LARGEST:
        raise InputError(f'"{text.strip()}" is too large.')
    return value


def parse_length(text: str, units: Unit) -> float:
    """A number in the project's units, or one followed by any unit, such as "30 cm"."""
    for unit in sorted(METRES, key=len, reverse=True):
        if text.strip().endswith(unit):
            value = parse_number(text.strip().removesuffix(unit))
            return float(f"{value * METRES[unit] / METRES[units]:.14g}")
    return parse_number(text)
