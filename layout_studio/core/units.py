"""Units of length, and numbers written for people."""

import math
from enum import Enum
from typing import Literal

Unit = Literal["m", "cm", "mm", "ft", "in"]

METRES: dict[Unit, float] = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
UNIT_NAMES: dict[Unit, str] = {
    "m": "metres",
    "cm": "centimetres",
    "mm": "millimetres",
    "ft": "feet",
    "in": "inches",
}


class Measure(Enum):
    """What a number measures. The value is the text that follows it."""

    PLAIN = ""
    LENGTH = " {unit}"
    AREA = " {unit}²"
    VOLUME = " {unit}³"
    ANGLE = "°"
    SHARE = "%"
    MASS = " kg"
    INERTIA = " kg·{unit}²"

    def suffix(self, unit: Unit) -> str:
        return self.value.format(unit=unit)

    def text(self, value: float, unit: Unit) -> str:
        """The value with its unit. A share of 0.5 reads "50%"."""
        if self is Measure.SHARE:
            return f"{round(100 * value, 1) + 0:g}%"
        return format_number(value) + self.suffix(unit)


def format_number(value: float) -> str:
    """Thousands separated, and about four significant digits or two decimals if that is more."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}"
    if abs(value) < 1e-6:
        return f"{value:.2g}"
    digits = 2 if abs(value) < 1e-4 else 4
    decimals = max(2, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def format_length(value: float, unit: Unit) -> str:
    return Measure.LENGTH.text(value, unit)


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, such as "1 stand" or "1,003 stands"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def without_noise(value: float) -> float:
    """Drop the last digits of floating-point arithmetic, so that files read 0.3 and diff well."""
    return round(value, 10) + 0.0


def extra_decimals(size: float) -> int:
    """How many more decimals a number of this size needs than one near 1, to be as precise."""
    return -math.floor(math.log10(size)) if 0 < size < 1 else 0


def round_step(at_least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is not below `at_least`."""
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= at_least * 0.999999)
