"""Keeps `max_mass_above`: a piece's mass passes down to those that it touches, by area.

A piece that is slid under another takes its part of that one's load. The earlier carriers are not
relieved, so `Load.carried` may be too high, but is never too low.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.rebuilding.cargo import (
    HIGH,
    LOW,
    NONE,
    WORK,
    Cargo,
    Load,
    level_at,
)
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def may_stand(cargo: Cargo, load: Load, item: int, box: Floats, home: int) -> bool:
    """Whether the box crushes nothing, is not crushed, and would not fall on something."""
    if not (_rests(cargo, load, box, home) and _borne(cargo, load, box, home, cargo.masses[item])):
        return False
    carried, covered = _from_above(cargo, load, box, home)  # Slow, and seldom matters.
    limit = cargo.max_masses_above[item]
    if (covered and limit == 0) or carried > limit:
        return False
    return carried == 0 or _borne(cargo, load, box, home, cargo.masses[item] + carried)


@allocating_kernel
def _borne(cargo: Cargo, load: Load, box: Floats, home: int, mass: float) -> bool:
    pieces, masses = _passed_down(cargo, load, box, home, mass)
    for at in range(len(pieces)):
        limit = cargo.max_masses_above[cargo.items[pieces[at]]]
        if limit == 0 or load.carried[pieces[at]] + masses[at] > limit:
            return False
    return True


@allocating_kernel
def weigh_in(cargo: Cargo, load: Load, piece: int, home: int) -> None:
    """Book the loads of a piece whose box is set, before it is entered in the bin."""
    box = load.boxes[piece]
    load.carried[piece] = _from_above(cargo, load, box, home)[0]
    mass = cargo.masses[cargo.items[piece]] + load.carried[piece]
    pieces, masses = _passed_down(cargo, load, box, home, mass)
    for at in range(len(pieces)):
        load.carried[pieces[at]] += masses[at]


@allocating_kernel
def _contact(upper: Floats, lower: Floats, up: int, time: int, slack: float) -> float:
    """The area over which one box stands on the other, at any time."""
    area = 1.0 if abs(upper[LOW, up] - lower[HIGH, up]) <= 10 * slack else 0.0
    for axis in range(upper.shape[1]):
        shared = min(upper[HIGH, axis], lower[HIGH, axis]) - max(upper[LOW, axis], lower[LOW, axis])
        if axis != up:
            area *= 0.0 if shared <= 10 * slack else 1.0 if axis == time else shared
    return area


@allocating_kernel
def _area_under(cargo: Cargo, load: Load, box: Floats, home: int) -> float:
    area, piece = 0.0, load.last_on_level[home, level_at(box[LOW, cargo.up], cargo.tolerance)]
    while piece != NONE:
        area += _contact(box, load.boxes[piece], cargo.up, cargo.time, cargo.tolerance)
        piece = load.next_on_level[piece]
    return area


@allocating_kernel
def _rests(cargo: Cargo, load: Load, box: Floats, home: int) -> bool:
    """On the floor, a zone or a piece. Where a clearance parts the pieces, falling does no harm."""
    load.tally[WORK] += 20
    if box[LOW, cargo.up] <= cargo.tolerance or cargo.gaps[-1, cargo.up] > 0:
        return True
    for zone in range(len(cargo.zones)):
        touches = _contact(box, cargo.zones[zone], cargo.up, cargo.time, cargo.tolerance) > 0
        if touches and cargo.zone_homes[zone] == load.containers[home]:
            return True
    return _area_under(cargo, load, box, home) > 0


@allocating_kernel
def _from_above(cargo: Cargo, load: Load, box: Floats, home: int) -> tuple[float, bool]:
    """The mass that the bin's pieces would put on the box, and whether any stands on it."""
    boxes, up, slack = load.boxes, cargo.up, cargo.tolerance
    mass, covered, piece, looks = 0.0, False, load.last_in_bin[home], 0
    while piece != NONE:
        area = 0.0
        if abs(boxes[piece, LOW, up] - box[HIGH, up]) <= 10 * slack:
            area = _contact(boxes[piece], box, up, cargo.time, slack)
        if area > 0:
            part = area / (area + _area_under(cargo, load, boxes[piece], home))
            mass += part * (cargo.masses[cargo.items[piece]] + load.carried[piece])
            covered = True
        piece, looks = load.next_in_bin[piece], looks + 1
    load.tally[WORK] += 20 + looks // 2
    return mass, covered


@allocating_kernel
def _passed_down(
    cargo: Cargo, load: Load, box: Floats, home: int, mass: float
) -> tuple[Ints, Floats]:
    """All pieces that bear some of the mass, from the top down, and how much each does."""
    boxes, up, slack = load.boxes, cargo.up, cargo.tolerance
    pieces, masses = np.empty(len(boxes), np.int64), np.empty(len(boxes))
    done = count = 0
    while True:
        whole = _area_under(cargo, load, box, home)
        piece = load.last_on_level[home, level_at(box[LOW, up], slack)]
        while piece != NONE:
            area = _contact(box, boxes[piece], up, cargo.time, slack)
            if area > 0:
                at = done
                while at < count and pieces[at] != piece:
                    at += 1
                if at == count:
                    pieces[at], masses[at], count = piece, 0.0, count + 1
                masses[at] += mass * area / whole
            load.tally[WORK] += 3
            piece = load.next_on_level[piece]
        if done == count:
            return pieces[:count], masses[:count]
        for at in range(done + 1, count):  # The highest has got all that it will get.
            if boxes[pieces[at], HIGH, up] > boxes[pieces[done], HIGH, up]:
                pieces[at], pieces[done] = pieces[done], pieces[at]
                masses[at], masses[done] = masses[done], masses[at]
        box, mass, done = boxes[pieces[done]], masses[done], done + 1
