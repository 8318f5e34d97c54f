"""Values inside other values, addressed as in "stand.depth" or "zones.2.clearance"."""

from collections.abc import Sequence
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.value import Value

Step = str | int


def steps_to(owner: Any, path: str) -> list[Step]:
    """In a list, an entry may be named by its id as well as by its position."""
    steps: list[Step] = []
    rest = path
    while rest:
        names: dict[str, Step] = {}
        if isinstance(owner, Value):
            names = {name: name for name in type(owner).model_fields}
        elif isinstance(owner, tuple):
            names = {str(at): at for at in range(len(owner))}
            names |= {entry.id: at for at, entry in enumerate(owner) if hasattr(entry, "id")}
        name = max((n for n in names if f"{rest}.".startswith(f"{n}.")), key=len, default=None)
        if name is None:
            known = f" There is: {', '.join(list(names)[-20:])}." if names else ""
            raise InputError(f'"{rest}" in "{path}" names nothing.{known}')
        steps.append(names[name])
        owner, rest = value_at(owner, steps[-1:]), rest[len(name) + 1 :]
    return steps


def value_at(owner: Any, steps: Sequence[Step]) -> Any:
    for step in steps:
        owner = owner[step] if isinstance(step, int) else getattr(owner, step)
    return owner


def with_value_at(owner: Any, steps: Sequence[Step], value: Any) -> Any:
    if not steps:
        return value
    step, inner = steps[0], with_value_at(value_at(owner, steps[:1]), steps[1:], value)
    if isinstance(step, str):
        return owner.replace(**{step: inner})
    return (*owner[:step], inner, *owner[step + 1 :])
