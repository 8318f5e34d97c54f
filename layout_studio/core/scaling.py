"""Multiplies every length in a value, as a change of units does.

A field says that it holds lengths through its type, such as `Length` or `Point`.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

from layout_studio.core.value import LengthPower, Value, parts_of_type

V = TypeVar("V", bound=Value)


def scaled(value: V, factor: float, per_axis: Sequence[float] = ()) -> V:
    """`per_axis` has the factor for each of the problem's axes, since time is no length."""
    changes = {}
    for name, content in value.__dict__.items():
        if power := _powers(type(value)).get(name):
            factors = per_axis if power.per_axis and per_axis else (factor,)
            changes[name] = _multiplied(content, [one**power.exponent for one in factors])
        elif isinstance(content, Value):
            changes[name] = scaled(content, factor, per_axis)
        elif isinstance(content, tuple) and content and isinstance(content[0], Value):
            changes[name] = [scaled(entry, factor, per_axis) for entry in content]
    return value.replace(**changes) if changes else value


@cache
def _powers(model: type[Value]) -> dict[str, LengthPower]:
    """A field's own mark comes last, and so overrules that of the numbers in it."""
    return {
        name: part
        for name, field in model.model_fields.items()
        for part in (*parts_of_type(field.annotation), *field.metadata)
        if isinstance(part, LengthPower)
    }


def _multiplied(content: Any, factors: Sequence[float]) -> Any:
    if not content:
        return content
    if len(set(factors)) > 1:  # One number for all axes becomes one for each.
        numbers = content if isinstance(content, tuple) else [content] * len(factors)
        return tuple(_tidy(n * factor) for n, factor in zip(numbers, factors, strict=True))
    if isinstance(content, tuple):
        return tuple(_multiplied(part, factors) for part in content)
    return _tidy(content * factors[0])


def _tidy(number: float) -> float:
    """Drop rounding errors alone, so that 3 m is 3 m again after a visit to feet."""
    short = float(f"{number:.12g}")
    return short if abs(short - number) <= 1e-14 * abs(number) else number
