"""Neutral drawing primitives. A kind makes them once; the canvas and every export read them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, joint_bounds, rectangle_corners
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Bounds, Circle, Shape
from layout_studio.core.value import Point


class Role(Enum):
    """What a mark stands for. Each output decides how that looks."""

    AREA = "area"
    ZONE = "zone"
    WALKWAY = "walkway"
    COLUMN = "column"
    SWITCHED_OFF = "switched off"
    CLEARANCE = "clearance"
    ITEM = "item"
    FRONT = "front"
    LINK = "link"
    UNDERLAY = "underlay"
    GUIDE = "guide"
    HIGHLIGHT = "highlight"
    SYMBOL = "symbol"
    ROUTE = "route"  # Its tones are: usual, stressed, at fault.
    CAUTION = "caution"


@dataclass(frozen=True, eq=False, kw_only=True)
class Styled:
    """`layer` names the mark's layer in CAD; `tone` picks a colour of the categorical palette.

    A legend lists the mark under its `meaning`, or else under its layer.
    """

    layer: str
    role: Role
    tone: int = 0
    meaning: str = ""


@dataclass(frozen=True, eq=False)
class Region(Styled):
    """An area bounded by rings, filled by the even-odd rule. `shade` darkens a solid's face."""

    rings: Sequence[Floats]
    ref: Ref | None = None
    shade: float | None = None
    outlined: bool = True

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_of(np.concatenate(self.rings))


@dataclass(frozen=True, eq=False)
class Disc(Styled):
    center: Point
    radius: float
    ref: Ref | None = None

    @property
    def bounds(self) -> Bounds:
        (x, y), r = self.center, self.radius
        return x - r, y - r, x + r, y + r


@dataclass(frozen=True, eq=False)
class Path(Styled):
    """An open line. `weight`, from 0 to 1, makes it heavier."""

    points: Floats
    weight: float = 0.0
    ref: Ref | None = None

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_of(self.points)


@dataclass(frozen=True, eq=False)
class Rectangles(Styled):
    """Many rectangles at once, as arrays, so that thousands stay quick."""

    centers: Floats
    sizes: Floats
    angles: Floats
    refs: Sequence[Ref] = ()

    @cached_property
    def corners(self) -> Floats:
        return rectangle_corners(self.centers, self.sizes, self.angles)

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_of(self.corners)

    @cached_property
    def typical_size(self) -> float:
        return float(np.median(self.sizes.min(axis=1)))


@dataclass(frozen=True, eq=False)
class Segments(Styled):
    """Many straight lines at once; `ends` has shape (n, 2, 2).

    A screen leaves them out while they are typically under `least_length` points long.
    """

    ends: Floats
    least_length: float = 0.0

    @cached_property
    def typical_size(self) -> float:
        return float(np.median(np.linalg.norm(self.ends[:, 0] - self.ends[:, 1], axis=1)))

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_of(self.ends)


@dataclass(frozen=True, eq=False)
class Labels(Styled):
    """Texts, each centred in a box of `room` (width, height) that it must not leave.

    A `backed` text covers the lines behind it. `shorter` has ever shorter forms of all the texts,
    for where one would be too small to read.
    """

    texts: Sequence[str]
    centers: Floats
    room: Floats
    refs: Sequence[Ref] = ()
    backed: bool = False
    shorter: Sequence[Sequence[str]] = ()

    @cached_property
    def bounds(self) -> Bounds:
        return _bounds_of(np.stack([self.centers - self.room / 2, self.centers + self.room / 2]))


Mark = Region | Disc | Path | Rectangles | Segments | Labels


@dataclass(frozen=True, eq=False)
class Drawing:
    """Marks in the project's coordinates, y up, the first at the back. None is empty."""

    marks: Sequence[Mark] = ()

    def __iter__(self) -> Iterator[Mark]:
        return iter(self.marks)

    @cached_property
    def bounds(self) -> Bounds | None:
        return joint_bounds(mark.bounds for mark in self.marks)

    def outlines(self) -> Iterator[Mark]:
        """Everything but text."""
        return (mark for mark in self.marks if not isinstance(mark, Labels))

    def only(self, refs: Collection[Ref]) -> "Drawing":
        """The bodies of these things, without their clearances."""
        bodies = (mark for mark in self.marks if refs and mark.role is not Role.CLEARANCE)
        return Drawing([part for mark in bodies if (part := _part(mark, refs, wanted=True))])

    def without(self, refs: Collection[Ref]) -> "Drawing":
        if not refs:
            return self
        return Drawing([part for mark in self.marks if (part := _part(mark, refs, wanted=False))])


class View(NamedTuple):
    """One of the pictures of a layout. `to_scale` means that lengths can be read off it."""

    title: str
    drawing: Drawing
    to_scale: bool = True


def zone_look(enabled: bool) -> tuple[str, Role]:
    """The layer and role of a zone."""
    return ("Zones", Role.ZONE) if enabled else ("Zones switched off", Role.SWITCHED_OFF)


def wrapped(name: str) -> str:
    """A long name on two lines, broken at the space nearest its middle."""
    spaces = [at for at, letter in enumerate(name) if letter == " "]
    if len(name) < 10 or not spaces:
        return name
    at = min(spaces, key=lambda at: abs(at - len(name) / 2))
    return f"{name[:at]}\n{name[at + 1 :]}"


def shape_mark(
    shape: Shape, layer: str, role: Role, ref: Ref | None = None, tone: int = 0
) -> Region | Disc:
    if isinstance(shape, Circle):
        return Disc(shape.center, shape.radius, ref, layer=layer, role=role, tone=tone)
    return Region([np.array(ring) for ring in shape.rings], ref, layer=layer, role=role, tone=tone)


def _part(mark: Mark, refs: Collection[Ref], *, wanted: bool) -> Mark | None:
    """The part of a mark that belongs to the refs, or else the part that does not."""
    if not isinstance(mark, Rectangles | Labels) or not mark.refs:
        return mark if (getattr(mark, "ref", None) in refs) == wanted else None
    kept = [index for index, ref in enumerate(mark.refs) if (ref in refs) == wanted]
    if len(kept) in (0, len(mark.refs)):
        return mark if kept else None
    part = replace(mark, centers=mark.centers[kept], refs=[mark.refs[index] for index in kept])
    if isinstance(part, Rectangles):
        return replace(part, sizes=part.sizes[kept], angles=part.angles[kept])
    texts, *shorter = ([form[index] for index in kept] for form in (part.texts, *part.shorter))
    return replace(part, texts=texts, shorter=shorter, room=part.room[kept])


def _bounds_of(points: Floats) -> Bounds:
    flat = points.reshape(-1, 2)
    (left, bottom), (right, top) = flat.min(axis=0).tolist(), flat.max(axis=0).tolist()
    return left, bottom, right, top
