"""Phrases for the importers' notes and errors."""

from collections.abc import Sequence

_MOST_LISTED = 20


def listed(things: Sequence[object]) -> str:
    """Such as "A, B, C"; of a long list, the first few and how many more there are."""
    shown, more = ", ".join(map(str, things[:_MOST_LISTED])), len(things) - _MOST_LISTED
    return f"{shown} and {more:,} more" if more > 0 else shown
