"""Finds the oldest version of the project file that can hold a value."""

from functools import cache
from typing import Any

from layout_studio.core.value import Since, Value, parts_of_type


def version_needed(value: Any) -> int:
    """A field that is marked `Since` counts once it differs from its default."""
    if isinstance(value, tuple):
        return max(map(version_needed, value), default=1)
    if not isinstance(value, Value):
        return 1
    newer, nested = _fields_to_look_at(type(value))
    used = (version for name, default, version in newer if getattr(value, name) != default)
    inner = (version_needed(getattr(value, name)) for name in nested)
    return max([value.since, *used, *inner])


@cache
def _fields_to_look_at(model: type[Value]) -> tuple[list[tuple[str, Any, int]], list[str]]:
    """The newer fields, each with its default and version, and those that hold other values."""
    fields = model.model_fields.items()
    newer = [
        (name, field.default, mark.version)
        for name, field in fields
        for mark in field.metadata
        if isinstance(mark, Since)
    ]
    nested = [
        name
        for name, field in fields
        if any(
            isinstance(p, type) and issubclass(p, Value) for p in parts_of_type(field.annotation)
        )
    ]
    return newer, nested
