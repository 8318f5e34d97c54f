"""Editable fields, described once for the properties panel and the tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.paths import value_at, with_value_at
from layout_studio.core.problem import Problem
from layout_studio.core.units import Measure
from layout_studio.gui.widgets.numbers import number_text, parse_length, parse_number


class Format:
    """How a value is shown and read back. This one is for text."""

    aligns_right = False

    def show(self, value: Any, problem: Problem) -> str:
        return str(value)

    def read(self, text: str, problem: Problem) -> Any:
        return text.strip()

    def suffix(self, problem: Problem) -> str:
        return ""


@dataclass(frozen=True)
class Number(Format):
    """With `blank`, the value may be None, and that text says what it then means."""

    aligns_right = True

    measure: Measure = Measure.PLAIN
    blank: str = ""
    whole: bool = False

    def show(self, value: Any, problem: Problem) -> str:
        if value is None:
            return ""
        return number_text(100 * value if self.measure is Measure.SHARE else value)

    def read(self, text: str, problem: Problem) -> Any:
        if self.blank and not text.strip():
            return None
        if self.measure is Measure.LENGTH:
            return parse_length(text, problem.units)
        value = parse_number(text.strip().removesuffix(self.suffix(problem)))
        if self.whole and not value.is_integer():
            raise InputError(f'"{text.strip()}" is not a whole number.')
        if self.measure is Measure.SHARE:
            return value / 100
        return int(value) if self.whole else value

    def suffix(self, problem: Problem) -> str:
        return self.measure.suffix(problem.units).strip()


class Check(Format):
    def show(self, value: Any, problem: Problem) -> str:
        return "yes" if value else "no"

    def read(self, text: str, problem: Problem) -> Any:
        word = text.strip().casefold()
        if word not in ("yes", "y", "true", "1", "x", "no", "n", "false", "0", ""):
            raise InputError(f'"{text.strip()}" should be yes or no.')
        return word in ("yes", "y", "true", "1", "x")


@dataclass(frozen=True)
class Choice(Format):
    """`options` gives each value with its label."""

    options: Callable[[Any], Mapping[Any, str]]

    def show(self, value: Any, problem: Problem) -> str:
        return self.options(problem).get(value, str(value))

    def read(self, text: str, problem: Problem) -> Any:
        options, typed = self.options(problem), text.strip()
        for fold in (str, str.casefold):
            for value, name in options.items():
                if fold(typed) in (fold(name), fold(str(value))):
                    return value
        raise InputError(f'"{typed}" is not one of: {", ".join(list(options.values())[:12])}.')


TEXT = Format()
CHECK = Check()
PLAIN = Number()
WHOLE = Number(whole=True)
LENGTH = Number(Measure.LENGTH)
ANGLE = Number(Measure.ANGLE)
MASS = Number(Measure.MASS)


def one_of(options: Mapping[Any, str]) -> Choice:
    return Choice(lambda _: options)


def _always(_: Any) -> bool:
    return True


@dataclass(frozen=True)
class Field:
    """`get` and `put` work on the field's owner; without `put` it is read-only."""

    label: str
    format: Format
    get: Callable[[Any], Any]
    put: Callable[[Any, Any], Any] | None = None
    tip: str = ""
    applies: Callable[[Any], bool] = _always

    def changed(self, owner: Any, value: Any) -> Any:
        """The owner with the new value. An error names the field as the user knows it."""
        assert self.put is not None
        try:
            return self.put(owner, value)
        except InputError as error:
            path, _, reason = str(error).partition(": ")
            is_path = reason and " " not in path.split(" (of ")[0]
            raise InputError(f"{self.label}: {reason if is_path else error}") from None


def field_at(
    path: str, label: str, form: Format, tip: str = "", applies: Callable[[Any], bool] = _always
) -> Field:
    """The field at a path such as "stand.depth" or "center.0"."""
    steps = [int(step) if step.isdigit() else step for step in path.split(".")]
    return Field(
        label,
        form,
        lambda owner: value_at(owner, steps),
        lambda owner, value: with_value_at(owner, steps, value),
        tip,
        applies,
    )


NAME = field_at("id", "Name", TEXT)
SWITCHED_ON = field_at("enabled", "Switched on", CHECK, "Switch a zone off to try without it.")
