"""Numbers that follow the aisles, so that visitors can find a stand."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import count
from string import ascii_uppercase

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, Ints, direction
from layout_studio.core.layout import Placement
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import paths_of
from layout_studio.kinds.fair.problem.stands import Stands

_FEWEST_IN_AN_AISLE = 3
_LETTERS = ascii_uppercase.replace("I", "").replace("O", "")  # Those two read as digits.
_PLAIN = re.compile(r"[1-9][0-9]*")
_LETTERED = re.compile(rf"([{_LETTERS}])(\1*)([1-9][0-9]*)")


def numbered(
    problem: FairProblem,
    placements: Sequence[Placement],
    kept: Collection[int] = (),
    retired: Collection[str] = (),
) -> list[Placement]:
    """In their order, numbered in the problem's scheme. Fixed and `kept` stands keep theirs.

    "rows" counts up one side of an aisle and down the other. "letters" (B12) and "hundreds" (412)
    name the aisle, with odd numbers facing even ones. The `retired` numbers are skipped.
    """
    result = list(placements)
    stays = {at: stand.item for at, stand in enumerate(result) if stand.fixed or at in kept}
    if len(stays) == len(result):
        return result
    scheme, taken = problem.numbering, set(stays.values())
    if problem.market and (paths := [path.points for path, _ in paths_of(problem)]):
        aisles, sides, along = _addresses_on_paths(Stands.of(result), paths)
    else:
        aisles, sides, along = _addresses(Stands.of(result), problem.aisle or problem.stand.depth)
    counting = scheme == "rows"
    order = np.lexsort((np.where(sides & counting, -along, along), sides & counting, aisles))
    digits = max(2, len(str(2 * np.bincount(aisles).max())))
    if 2 * len(lengths := [len(n) for n in taken if n.isdecimal() and len(n) > 2]) > len(result):
        digits = min(lengths) - 1
    known = {at: read for at, name in stays.items() if (read := _read(scheme, name, digits))}
    labels = _labels(aisles, {at: label for at, (label, _) in known.items()})
    taken.update(retired)
    last: dict[object, int] = {}
    for index in order.tolist():
        aisle, side = int(aisles[index]), int(sides[index])
        if index in stays:
            if index in known and known[index][0] == labels[aisle]:
                last[aisle, side] = known[index][1]
            continue
        if counting:
            key, start, step = None, last.get(None, 0) + 1, 1
        else:  # Never far behind the other side, so that facing stands have close numbers.
            behind = max(last.get((aisle, side), side - 1) + 2, last.get((aisle, 1 - side), 0) - 1)
            key, start, step = (aisle, side), behind + (behind + side + 1) % 2, 2
        for number in count(start, step):
            if (name := _name(scheme, labels[aisle], number, digits)) not in taken:
                break
        last[key] = number
        taken.add(name)
        result[index] = result[index].model_copy(update={"item": name})
    return result


def is_typed(problem: FairProblem, number: str) -> bool:
    """Whether no solver would give a stand this number."""
    lettered = problem.numbering == "letters" and _LETTERED.fullmatch(number)
    return not (lettered or _PLAIN.fullmatch(number))


def _labels(aisles: Ints, known: dict[int, int]) -> list[int]:
    """Each aisle's letter or hundred: the one that it has already, or else the next unused."""
    sizes = np.bincount(aisles)
    votes = Counter((int(aisles[at]), label) for at, label in known.items())
    had = {aisle: label for (aisle, label), n in votes.most_common()[::-1] if 3 * n >= sizes[aisle]}
    unused = (label for label in count() if label not in had.values())
    return [had[aisle] if aisle in had else next(unused) for aisle in range(len(sizes))]


def _read(scheme: str, name: str, digits: int) -> tuple[int, int] | None:
    """The aisle and the number that `_name` makes this name from."""
    if scheme == "letters" and (match := _LETTERED.fullmatch(name)):
        return _LETTERS.index(match[1]) + len(_LETTERS) * len(match[2]), int(match[3])
    if scheme == "hundreds" and _PLAIN.fullmatch(name) and len(name) > digits:
        return int(name[:-digits]) - 1, int(name[-digits:])
    return None


def _name(scheme: str, aisle: int, number: int, digits: int) -> str:
    if scheme == "rows":
        return str(number)
    if scheme == "hundreds":
        return f"{aisle + 1}{number:0{digits}}"
    rounds, letter = divmod(aisle, len(_LETTERS))
    return f"{_LETTERS[letter] * (rounds + 1)}{number}"


def _addresses(stands: Stands, aisle: float) -> tuple[Ints, Bools, Floats]:
    """Each stand's aisle, its side of that, and how far along it is.

    The aisles that most stands face come first, and then those in other directions, as along the
    end walls. A stand that faces no aisle with several others counts with the nearest of the first.
    """
    headings = (stands.angles % 180).round(3) % 180
    options, counts = np.unique(headings, return_counts=True)
    aisles, sides, along = (
        np.zeros(len(stands), int),
        np.zeros(len(stands), bool),
        np.zeros(len(stands)),
    )
    fronts, found = stands.aisles(aisle).centers, 0
    for heading in options[np.argsort(-counts, kind="stable")].tolist():
        across, own = direction(heading), headings == heading
        offsets = stands.centers @ across
        middles = np.where(own, fronts @ across, offsets)
        ordered = np.sort(middles[own])
        groups = np.split(ordered, np.flatnonzero(np.diff(ordered) > aisle) + 1)
        groups = [group for group in groups if not found or len(group) >= _FEWEST_IN_AN_AISLE]
        if not groups:
            continue
        lines = np.array([group.mean() for group in groups])
        nearest = np.abs(middles[:, None] - lines).argmin(axis=1)
        chosen = own & np.isin(middles, np.concatenate(groups)) if found else slice(None)
        onwards = direction(heading + (90 if heading < 45 else -90))  # Upwards, or rightwards
        aisles[chosen] = found + nearest[chosen]
        sides[chosen] = (offsets > lines[nearest])[chosen]
        along[chosen] = (stands.centers @ onwards / aisle).round(6)[chosen]
        found += len(lines)
    return aisles, sides, along


def _addresses_on_paths(
    stands: Stands, paths: Sequence[Sequence[Point]]
) -> tuple[Ints, Bools, Floats]:
    """The same in a market, where a stall's aisle is the path that it faces."""
    lines = np.array([shapely.LineString(points) for points in paths])
    fronts = stands.aisles(0).centers
    ahead = shapely.points(fronts + stands.facing * stands.sizes[:, :1] / 2)
    aisles: Ints = shapely.STRtree(lines).nearest(ahead)
    along = shapely.line_locate_point(lines[aisles], shapely.points(fronts))
    step = stands.sizes[:, 1] / 4
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines[aisles], way.clip(0)))
        for way in (along - step, along + step)
    )
    on_the_right = ((after - before)[:, ::-1] * (-1, 1) * stands.facing).sum(axis=1) > 0
    return aisles, on_the_right, (along / step.min()).round(6)
