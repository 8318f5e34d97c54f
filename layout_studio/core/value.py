"""Immutable, validated values: the base of everything that a project file holds."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    ValidationError,
)
from pydantic_core import CoreSchema, ErrorDetails

from layout_studio.core.errors import InputError

# Beyond this, floats no longer hold whole numbers exactly and products of sizes overflow.
LARGEST = 1e15


def _refuse_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be empty")
    return text


@dataclass(frozen=True)
class LengthPower:
    """Marks numbers that change with the unit of length: 1 for lengths, -1 for costs per length.

    With `per_axis`, a list has one number for each of the problem's axes.
    """

    exponent: int
    per_axis: bool = False


@dataclass(frozen=True)
class Since:
    """Marks a field that this version of the project file was the first to have."""

    version: int


Real = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Number = Annotated[Real, Field(ge=-LARGEST, le=LARGEST)]
Positive = Annotated[Real, Field(gt=0, le=LARGEST)]
NonNegative = Annotated[Real, Field(ge=0, le=LARGEST)]
Index = Annotated[int, Field(strict=True, ge=0, le=int(LARGEST))]
Count = Annotated[int, Field(strict=True, ge=1, le=int(LARGEST))]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(min_length=1), AfterValidator(_refuse_blank)]
Length = Annotated[Positive, LengthPower(1)]
Distance = Annotated[NonNegative, LengthPower(1)]
Coordinate = Annotated[Number, LengthPower(1)]
Point = tuple[Coordinate, Coordinate]
LENGTH_PER_AXIS = LengthPower(1, per_axis=True)


def optional(default: Any) -> Any:
    """A field that files leave out while it holds its default."""
    return Field(default=default, exclude_if=lambda value: value == default)


def parts_of_type(annotation: Any) -> Iterator[Any]:
    """The type, and every type and mark inside it."""
    yield annotation
    for part in get_args(annotation):
        yield from parts_of_type(part)


def _fail_fast(schema: Any) -> None:
    """Have each list stop at its first bad entry: millions of faults would fill the memory."""
    if isinstance(schema, dict) and schema.get("type") == "tuple":
        schema["fail_fast"] = True
    if isinstance(schema, dict | list):
        for part in schema.values() if isinstance(schema, dict) else schema:
            _fail_fast(part)


class InvalidValueError(InputError, ValidationError):
    """A bad value in a constructor. It can be caught, and asked for `errors()`, as pydantic's."""

    def __init__(self, *_: object) -> None:
        """Pydantic calls this with its own parts, which it has stored already."""
        self.args, self.subjects = (), ()

    @classmethod
    def of(cls, error: ValidationError, fields: dict[str, Any]) -> Self:
        details: Any = error.errors()
        made = cls.from_exception_data(error.title, details)
        made.args = (f"{error.title}: {explain(error, fields)}.",)
        return made

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ValidationError.__str__(self)


class Value(BaseModel):
    """A frozen model that refuses unknown fields."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", validate_by_name=True, serialize_by_alias=True
    )
    since: ClassVar[int] = 1  # The first version of the project file that had this class.

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        _fail_fast(schema)
        return schema

    if not TYPE_CHECKING:  # The type checker derives each class's own signature.

        def __init__(self, /, **fields):
            try:
                self.__pydantic_validator__.validate_python(fields, self_instance=self)
            except ValidationError as error:
                raise InvalidValueError.of(error, fields) from None

        # Or pydantic would build nested values through it too, and lose the paths of their faults.
        __init__.__pydantic_base_init__ = True

    def likeness(self, *ignored: str) -> tuple[Any, ...]:
        """All fields but these. Values whose likeness is equal can stand in for each other."""
        return tuple(value for name, value in self.__dict__.items() if name not in ignored)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed. Raises InputError if it is malformed."""
        try:
            changed = type(self).model_validate({**self.__dict__, **changes})
        except ValidationError as error:
            raise InputError(explain(error, {**self.__dict__, **changes})) from None
        if self.__pydantic_private__:
            changed.__pydantic_private__ = dict(self.__pydantic_private__)
        return changed


def require_unique(names: Iterable[str], noun: str = "id") -> None:
    """For validators: name the first of `names` that repeats."""
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(f'the {noun} "{name}" is used twice')
        seen.add(name)


class UnusedNames:
    """Hands out names that differ from the `taken` ones and from each other."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        # For a stem and a taken number, where to count on: thousands must not each count afresh.
        self._skips: dict[tuple[str, int], int] = {}

    def take(self, wish: str) -> str:
        """`wish` if it is free, or else the same stem with the next free number."""
        name = self._renumbered(wish) if wish in self._taken else wish
        self._taken.add(name)
        return name

    def _renumbered(self, name: str) -> str:
        numbered = re.fullmatch(r"(.*?)(\d{1,9})", name)
        stem, number = (numbered[1], int(numbered[2]) + 1) if numbered else (f"{name} ", 2)
        passed = []
        while f"{stem}{number}" in self._taken:
            passed.append((stem, number))
            number = self._skips.get((stem, number), number + 1)
        self._skips.update(dict.fromkeys(passed, number))
        return f"{stem}{number}"


_WORDING = {
    "missing": "is missing",
    "extra_forbidden": "is not a known field",
    "tuple_type": "should be a list",
    "model_type": "should be an object with fields",
    "model_attributes_type": "should be an object with fields",
    "float_type": "should be a number",
    "int_type": "should be a whole number",
    "bool_type": "should be true or false",
    "string_type": "should be text",
    "string_too_short": "must not be empty",
    "too_short": "should have at least {min_length} entries",
    "too_long": "should have at most {max_length} entries",
    "union_tag_not_found": "needs a {discriminator}",
    "union_tag_invalid": "has the unknown type '{tag}'; use {expected_tags}",
    "less_than_equal": "should be at most {le:g}",
    "greater_than_equal": "should be at least {ge:g}",
    "greater_than": "should be greater than {gt:g}",
    "value_error": "{error}",
}


def explain(error: ValidationError, data: Any) -> str:
    """The first faults of a failed validation of `data`, each with the path of its field."""
    # A misspelt field is also a missing one, and the misspelling is the cause.
    faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    # pydantic drops bad entries before it counts a list, and then calls the list too short.
    faults = [
        fault
        for fault in faults
        if fault["type"] != "too_short" or len(fault["input"]) < fault["ctx"]["min_length"]
    ]
    text = "; ".join(_explain_fault(fault, data) for fault in faults[:3])
    return text if len(faults) <= 3 else f"{text}; and {len(faults) - 3} more"


def _explain_fault(fault: ErrorDetails, data: Any) -> str:
    template = _WORDING.get(fault["type"])
    reason = (
        template.format(**fault.get("ctx", {})) if template else fault["msg"].removeprefix("Input ")
    )
    path, owner = "", None
    for step in (step for step in fault["loc"] if step not in ("(one)", "(list)")):
        if isinstance(data, dict):
            if step == data.get("type") and (step not in data or len(fault["loc"]) > 1):
                continue  # pydantic names the member of a union; the file does not.
            owner = data.get("id", owner)
            data = data.get(step)
        else:
            listed = isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
            data = data[step] if listed else None
        path += f"[{step}]" if isinstance(step, int) else f".{step}"
    where = path.removeprefix(".") + (f' (of "{owner}")' if isinstance(owner, str) else "")
    return f"{where}: {reason}" if where else reason
