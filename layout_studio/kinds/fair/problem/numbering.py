"""Numbers that follow the aisles, so that visitors can find a stand."""

from collections.abc import Sequence
from itertools import count
from string import ascii_uppercase

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints, direction
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands

_LETTERS = ascii_uppercase.replace("I", "").replace("O", "")  # Those two read as digits.


def numbered(problem: FairProblem, placements: Sequence[Placement]) -> list[Placement]:
    """In their order, numbered in the problem's scheme. A fixed stand keeps its number.

    "rows" counts up one side of an aisle and down the other. "letters" (B12) and "hundreds" (412)
    name the aisle, with odd numbers facing even ones.
    """
    result = list(placements)
    if not result:
        return result
    taken = {stand.item for stand in result if stand.fixed}
    aisles, sides, along = _addresses(Stands.of(result), problem.aisle or problem.stand.depth)
    counting = problem.numbering == "rows"
    order = np.lexsort((np.where(sides & counting, -along, along), sides & counting, aisles))
    digits = max(2, len(str(2 * np.bincount(aisles).max() + 2 * len(taken))))
    last: dict[object, int] = {}
    for index in order.tolist():
        if result[index].fixed:
            continue
        aisle, side = int(aisles[index]), int(sides[index])
        if counting:
            key, start, step = None, last.get(None, 0) + 1, 1
        else:  # Never far behind the other side, so that facing stands have close numbers.
            behind = max(last.get((aisle, side), side - 1) + 2, last.get((aisle, 1 - side), 0) - 1)
            key, start, step = (aisle, side), behind, 2
        for number in count(start, step):
            if (name := _name(problem.numbering, aisle, number, digits)) not in taken:
                break
        last[key] = number
        result[index] = result[index].model_copy(update={"item": name})
    return result


def _name(scheme: str, aisle: int, number: int, digits: int) -> str:
    if scheme == "rows":
        return str(number)
    if scheme == "hundreds":
        return f"{aisle + 1}{number:0{digits}}"
    rounds, letter = divmod(aisle, len(_LETTERS))
    return f"{_LETTERS[letter] * (rounds + 1)}{number}"


def _addresses(stands: Stands, aisle: float) -> tuple[Ints, Bools, Floats]:
    """Each stand's aisle, its side of that, and how far along it is.

    The aisles are those that most stands face. Any other stand counts with the nearest.
    """
    headings = (stands.angles % 180).round(3) % 180
    options, counts = np.unique(headings, return_counts=True)
    main = float(options[counts.argmax()])
    across = direction(main)
    offsets = stands.centers @ across
    fronting = headings == main
    middles = np.where(fronting, stands.aisles(aisle).centers @ across, offsets)
    lines = np.sort(middles[fronting])
    aisles = np.array(
        [some.mean() for some in np.split(lines, np.flatnonzero(np.diff(lines) > aisle) + 1)]
    )
    nearest: Ints = np.abs(middles[:, None] - aisles).argmin(axis=1)
    along = stands.centers @ direction(main + (90 if main < 45 else -90))  # Upwards, or rightwards
    return nearest, offsets > aisles[nearest], (along / aisle).round(6)
