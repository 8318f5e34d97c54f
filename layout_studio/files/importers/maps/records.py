"""A map as its file holds it, in the file's own coordinates."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from pyproj import CRS

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.core.value import LARGEST

MOST_MEGABYTES = 100
MOST_VERTICES = 1_000_000
MOST_FEATURES = 50_000
_LONGEST_NAME = 80
_NAME_WORDS = ("name", "navn", "namn", "naam", "nombre", "nome", "nazwa", "nazev", "nimi", "名称")
_NAME_FIELDS = (*_NAME_WORDS, "nom", "title", "label", "bezeichnung", "bezeichnun", "libelle")
_LAST_RESORTS = ("address", "description", "ref", "id")


@dataclass(frozen=True)
class Record:
    """Each of the `polygons` is an outline followed by its holes."""

    layer: str
    name: str
    polygons: Sequence[Sequence[Floats]] = ()
    lines: Sequence[Floats] = ()

    @property
    def paths(self) -> list[Floats]:
        return [*(ring for rings in self.polygons for ring in rings), *self.lines]


@dataclass(frozen=True)
class Sheet:
    """Records in one reference system. `degrees_by_default` is for a format that says so."""

    name: str
    records: Sequence[Record]
    crs: CRS | None
    degrees_by_default: bool = False
    notes: Sequence[str] = field(default_factory=list)

    @property
    def paths(self) -> list[Floats]:
        return [path for record in self.records for path in record.paths]


class Allowance:
    """Counts what has been read from a file, to stop at the limits."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._features = self._vertices = 0

    def spend(self, *, features: int = 0, vertices: int = 0) -> None:
        self._features += features
        self._vertices += vertices
        if self._features > MOST_FEATURES or self._vertices > MOST_VERTICES:
            raise InputError(
                f"{self._name} is over the limit of {MOST_FEATURES:,} features or "
                f"{MOST_VERTICES:,} vertices. Save only the site and its surroundings."
            )


def usable(points: Floats) -> bool:
    return bool((np.abs(points) < LARGEST).all())


def likely_name(attributes: Mapping[str, object]) -> str:
    """The attribute that most likely names a feature; empty if there is none."""
    texts = [
        (key.strip().casefold(), text)
        for key, value in sorted(attributes.items())
        if type(value) in (str, int) and (text := one_line(str(value)))
    ]
    candidates = (
        *(text for wanted in _NAME_FIELDS for key, text in texts if key == wanted),
        *(text for key, text in texts if any(word in key for word in (*_NAME_WORDS, "nom_"))),
        *(text for wanted in _LAST_RESORTS for key, text in texts if key == wanted),
    )
    return next(iter(candidates), "")


def one_line(text: str) -> str:
    """Short, and without control characters or the halves of characters that JSON can hold."""
    letters = (letter if letter.isprintable() else " " for letter in text.strip()[:_LONGEST_NAME])
    return unicodedata.normalize("NFC", " ".join("".join(letters).split()))
