"""The axes of a boxes problem, and what their names mean."""

import itertools
from collections.abc import Sequence, Set
from functools import lru_cache
from typing import Annotated

from pydantic import Field

from layout_studio.core.columns import word_set, words_of
from layout_studio.core.problem import Problem
from layout_studio.core.value import Name
from layout_studio.kinds.boxes.problem.entries import Item

MOST_AXES = 8
TIME_AXES = "time", "t"
# What people call these axes. Only "z" and `TIME_AXES` have the meaning; the rest get a warning.
_LIKE_UP = word_set(
    "z h height ht high up vertical elevation hohe hoehe hauteur altura alto altezza hoogte"
)
_LIKE_TIME = word_set(
    "t time duration period hour hours minute minutes min day days "
    "zeit dauer temps duree tiempo duracion tempo durata tijd"
)


class ProblemWithAxes(Problem):
    axes: Annotated[tuple[Name, ...], Field(min_length=1, max_length=MOST_AXES)]

    @property
    def dimensions(self) -> int:
        return len(self.axes)

    @property
    def up_axis(self) -> int | None:
        return self.axes.index("z") if "z" in self.axes else None

    @property
    def time_axis(self) -> int | None:
        return next((at for at, name in enumerate(self.axes) if name in TIME_AXES), None)

    @property
    def base_axes(self) -> list[int]:
        """The axes along which an item's base is measured for support."""
        return [at for at in range(self.dimensions) if at not in (self.up_axis, self.time_axis)]

    @property
    def must_rest(self) -> bool:
        """Whether an item off the floor needs something under it at every moment of its stay."""
        return self.up_axis is not None and self.time_axis is not None

    def _axis_warnings(self, need_up: Sequence[str], need_time: Sequence[str]) -> list[str]:
        """The arguments name what the problem sets that has no effect without such an axis."""
        found = []
        up, time = self._axis_like(_LIKE_UP), self._axis_like(_LIKE_TIME)
        is_sheet = self.dimensions == 2 and self._axis_like({"width", "w"})  # It lies flat.
        if self.up_axis is None and (need_up or (up and not is_sheet)):
            found.append(_missing_axis("z", "points up", up, need_up or ["stacking rules"]))
        if time and (up or self.up_axis is not None):
            need_time = [*need_time, "the rule that items rest on something at all times"]
        if self.time_axis is None and need_time:
            found.append(_missing_axis("time", "is time", time, need_time))
        return found

    def _axis_like(self, names: Set[str]) -> str | None:
        return next((axis for axis in self.axes if names & set(words_of(axis))), None)

    def axis_factors(self, factor: float) -> tuple[float, ...]:
        return tuple(1.0 if at == self.time_axis else factor for at in range(self.dimensions))

    def per_axis(self, value: float | tuple[float, ...]) -> tuple[float, ...]:
        return value if isinstance(value, tuple) else (value,) * self.dimensions

    def turns(self, item: Item) -> tuple[tuple[float, ...], ...]:
        """The item's distinct sizes in all allowed turns, starting with the one given."""
        return _turns(self.axes, item.size, item.turn, item.upright)

    def axis_text(self, axis: int, value: float) -> str:
        return f"{value:g}" if axis == self.time_axis else self.length_text(value)


def _missing_axis(name: str, role: str, likely: str | None, ignored: Sequence[str]) -> str:
    axis = f'"{likely}"' if likely else "an axis"
    effect = f'No axis is named "{name}", so the layout ignores {", ".join(ignored)}.'
    return f'{effect} If {axis} {role}, rename it "{name}".'


@lru_cache(maxsize=65_536)
def _turns(
    axes: tuple[str, ...], size: tuple[float, ...], turn: tuple[str, ...], upright: tuple[bool, ...]
) -> tuple[tuple[float, ...], ...]:
    places = [at for at, name in enumerate(axes) if name in turn]
    sizes: dict[tuple[float, ...], None] = {}
    for exchanged in itertools.permutations(places):
        moved = dict(zip(places, exchanged, strict=True))
        sides = [moved.get(at, at) for at in range(len(axes))]
        vertical = sides[axes.index("z")] if "z" in axes else len(upright)
        if vertical >= len(upright) or upright[vertical]:
            sizes[tuple(size[side] for side in sides)] = None
    return tuple(sizes)
