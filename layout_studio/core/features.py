"""The features that a problem uses, read from its fields.

A feature is a field that differs from its default, named by its path without positions:
"clearance", "zones", "items.max_mass_above". A choice among words counts with its word, default or
not: "goal=fill", "items.shape.type=sphere". So a new field, or a new word, is a new feature at
once, and no method is trusted with it until the method says that it honours it.
"""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, get_origin

from layout_studio.core.value import Value, parts_of_type

LOCKS = "locks"  # The feature of a solve that has locked placements to keep.


def features_of(values: Sequence[Value], prefix: str = "") -> Iterator[str]:
    for model in {type(value) for value in values}:
        for name, field in model.model_fields.items():
            contents = [getattr(value, name) for value in values if type(value) is model]
            path = prefix + (field.alias or name)
            if any(get_origin(part) is Literal for part in parts_of_type(field.annotation)):
                yield from {f"{path}={word}" for word in contents if isinstance(word, str)}
                contents = [one for one in contents if not isinstance(one, str)]
            if not field.is_required() and any(_differs(one, field.default) for one in contents):
                yield path
            yield from features_of(_values_in(contents), f"{path}.")


def _differs(content: Any, default: Any) -> bool:
    """A number for each axis, each of them the default, says nothing new."""
    if isinstance(content, tuple) and isinstance(default, float):
        return any(number != default for number in content)
    return bool(content != default)


def _values_in(contents: Sequence[Any]) -> list[Value]:
    sample = next((one for one in contents if one), None)
    if isinstance(sample, tuple) and isinstance(sample[0], Value):
        return [value for entries in contents if entries for value in entries]
    return [one for one in contents if one] if isinstance(sample, Value) else []
