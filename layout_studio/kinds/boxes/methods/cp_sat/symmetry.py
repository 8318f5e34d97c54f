"""Of layouts that differ only by an exchange or a reflection, one is kept.

Any layout can be brought into line in this order, each step keeping the ones before it: reflect
it, renumber the copies of each container, then renumber like pieces. A hint is renumbered so too.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Sequence

from layout_studio.kinds.boxes.methods.cp_sat.grid import paid_ties
from layout_studio.kinds.boxes.methods.cp_sat.variables import Box, Variable, Variables
from layout_studio.kinds.boxes.methods.exact_models import can_mirror
from layout_studio.kinds.boxes.methods.instance import Home, Piece

Hint = dict[Box, tuple[int, Piece]]  # With the index of its bin.


def like_boxes(v: Variables) -> list[list[Box]]:
    """The free pieces in groups that nothing tells apart, the largest pieces first."""
    instance = v.instance
    named = {item for tie in paid_ties(instance) for item in (tie.item, tie.other_item)}
    named.update(item for pair in instance.gaps for item in pair)
    groups = defaultdict(list)
    for box in sorted(v.boxes, key=lambda box: -v.problem.items[box.item].volume):
        if not box.locked:
            likeness = v.problem.items[box.item].likeness(
                "id", "quantity", "size", "turn", "upright"
            )
            traits = tuple(box.turns), likeness
            groups[box.item if box.item in named else traits].append(box)
    return list(groups.values())


def renumbered(v: Variables, pieces: Sequence[Piece]) -> Hint:
    """The box and bin for each free piece of a valid layout."""
    groups = like_boxes(v)
    group_of = {box.item: at for at, group in enumerate(groups) for box in group}
    free = [piece for piece in pieces if not piece.locked and piece.item in group_of]
    loads: dict[Home, Counter[int]] = defaultdict(Counter)
    for piece in free:
        loads[piece.home][group_of[piece.item]] += 1
    bins = {(home.container, home.copy): at for at, home in enumerate(v.bins) if home.pinned}
    in_order = sorted(loads, key=lambda place: [-loads[place][at] for at in range(len(groups))])
    for container in range(len(v.problem.containers)):
        used = [place for place in in_order if place[0] == container and place not in bins]
        bins.update(zip(used, _spare_bins(v, container), strict=False))
    hint: Hint = {}
    axis = _ordering_axis(v)
    for at, group in enumerate(groups):
        members = [(bins[p.home], p) for p in free if group_of[p.item] == at and p.home in bins]
        members.sort(key=lambda member: (member[0], member[1].corner[axis]))
        hint.update(zip(group, members, strict=False))
    return hint


def break_symmetry(v: Variables, hint: Hint) -> None:
    groups = like_boxes(v)
    _forbid_reflections(v, [group[0] for group in groups if len(group) == 1], hint)
    _order_bins(v, [box for group in groups for box in group])
    for group in groups:
        for one, other in itertools.pairwise(group):
            v.model.add(_rank(v, one) <= _rank(v, other))
            v.model.add_implication(other.present, one.present)


def _spare_bins(v: Variables, container: int) -> list[int]:
    return [at for at, home in enumerate(v.bins) if home.container == container and not home.pinned]


def _ordering_axis(v: Variables) -> int:
    return int(v.instance.room.max(axis=0).argmax())


def _rank(v: Variables, box: Box) -> Variable:
    """By bin and then by position, with pieces that are left out last."""
    axis = _ordering_axis(v)
    index = sum(at * inside for at, inside in enumerate([*box.inside, 1 - box.present]))
    return index * v.span[axis] + box.low[axis]


def _order_bins(v: Variables, boxes: list[Box]) -> None:
    """Each copy's first piece comes after the first piece of the copy before it."""
    for container in range(len(v.problem.containers)):
        for earlier, later in itertools.pairwise(_spare_bins(v, container)):
            v.model.add_implication(v.bins[later].used, v.bins[earlier].used)
            for at, box in enumerate(boxes):
                v.model.add_bool_or(~box.inside[later], *(b.inside[earlier] for b in boxes[:at]))


def _forbid_reflections(v: Variables, unique: list[Box], hint: Hint) -> None:
    """Fix the order of two pieces, as it is in the hint, on each axis that can be reversed."""
    if len(unique) < 2:
        return
    boxes = {box.item: box for box in unique}
    pair = unique[:2]
    for tie in sorted(paid_ties(v.instance), key=lambda tie: sum(tie.rates)):
        if tie.item in boxes and tie.other_item in boxes:
            pair = [boxes[tie.item], boxes[tie.other_item]]
    for axis in (axis for axis in v.axes if can_mirror(v.instance, axis)):
        if all(box in hint for box in pair):
            centers = {b: hint[b][1].corner[axis] + hint[b][1].size[axis] / 2 for b in pair}
            pair.sort(key=centers.__getitem__)
        first, second = (box.twice_center(axis) for box in pair)
        v.model.add(first <= second).only_enforce_if(v.together(*pair))
