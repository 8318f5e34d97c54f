"""Links or gaps as a sparse symmetric matrix: a long line has far more pairs than links."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints


@dataclass(frozen=True, eq=False)
class Pairs:
    """A value for each pair of `size` things, which is `usual` unless the pair is listed.

    A listed pair has an entry for each direction. Entries are sorted by `one`.
    """

    size: int
    usual: float
    one: Ints
    other: Ints
    values: Floats

    @classmethod
    def of(cls, size: int, ends: Ints, values: Floats, usual: float = 0.0) -> Self:
        """`ends` has a row for each value. The values of one pair add up."""
        one, other = ends.T
        keys, entry = np.unique([one * size + other, other * size + one], return_inverse=True)
        sums = np.bincount(entry.ravel(), np.tile(values, 2), len(keys)).astype(np.float64)
        listed = sums != usual
        return cls(size, usual, keys[listed] // size, keys[listed] % size, sums[listed])

    @cached_property
    def starts(self) -> Ints:
        """The first entry of each thing, and last the number of entries."""
        return np.searchsorted(self.one, np.arange(self.size + 1)).astype(np.int64)

    def partners(self, thing: int) -> tuple[Ints, Floats]:
        """The things that are listed with this one, and their values."""
        entries = slice(self.starts[thing], self.starts[thing + 1])
        return self.other[entries], self.values[entries]

    def between(self, one: Ints, other: Ints) -> Floats:
        """The values of some pairs. It needs the entries in the order that `of` gives them."""
        keys, wanted = self.one * self.size + self.other, one * self.size + other
        entry = np.searchsorted(keys, wanted)
        listed = np.append(keys, -1)[entry] == wanted
        return np.where(listed, np.append(self.values, self.usual)[entry], self.usual)

    def extremes(self, count: int) -> tuple[Floats, Floats]:
        """Each thing's least and greatest value with the first `count`; infinite if it is alone."""
        entries = self.other < count
        one, values = self.one[entries], self.values[entries]
        unlisted = np.bincount(one, minlength=self.size) < count - (np.arange(self.size) < count)
        least, most = (np.where(unlisted, self.usual, none) for none in (np.inf, -np.inf))
        np.minimum.at(least, one, values)
        np.maximum.at(most, one, values)
        return least, most

    def rows(self, count: int) -> Floats:
        """The first rows of the full matrix."""
        rows, entries = np.full((count, self.size), self.usual), slice(self.starts[count])
        rows[self.one[entries], self.other[entries]] = self.values[entries]
        return rows

    def among(self, count: int) -> Self:
        """The pairs of the first things."""
        kept = (self.one < count) & (self.other < count)
        return type(self)(count, self.usual, self.one[kept], self.other[kept], self.values[kept])

    def renumbered(self, numbers: Ints, size: int) -> Self:
        """Thing i becomes `numbers[i]` of `size`."""
        order = np.argsort(numbers[self.one], kind="stable")
        one, other = numbers[self.one[order]], numbers[self.other[order]]
        return type(self)(size, self.usual, one, other, self.values[order])
