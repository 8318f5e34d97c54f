"""What places a project in the world: underlays to trace over, and its map reference."""

import base64
import binascii
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from layout_studio.core.value import (
    Length,
    Name,
    Number,
    Point,
    Value,
)


def _require_base64(text: str) -> str:
    try:
        base64.b64decode(text, validate=True)
    except binascii.Error:
        raise ValueError("should be a file's bytes in base64") from None
    return text


class LineUnderlay(Value):
    """Open or closed polylines, shown in grey, that tools snap to."""

    type: Literal["lines"] = "lines"
    name: Name
    lines: tuple[Annotated[tuple[Point, ...], Field(min_length=2)], ...]


class ImageUnderlay(Value):
    """A PNG or JPEG, kept inside the project to move with it. `corner` is its lower left."""

    type: Literal["image"] = "image"
    name: Name
    corner: Point = (0.0, 0.0)
    size: tuple[Length, Length]
    data: Annotated[str, AfterValidator(_require_base64)]


Underlay = Annotated[LineUnderlay | ImageUnderlay, Field(discriminator="type")]


class Georeference(Value):
    """The project's (0, 0) lies at `origin` in `crs`, a flat reference system in true metres."""

    crs: Name
    origin: tuple[Number, Number]
