"""Cross aisles that run straight from band to band."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch


def crossed(
    stretches: Sequence[Stretch],
    ground: Ground,
    modules: Modules,
    longest: float,
    orders: Mapping[Profile, Sequence[float]],
    rng: np.random.Generator,
) -> list[Stretch]:
    """The stretches of one interior, cut into pieces of about `longest` at most.

    One stretch is left whole for each of the `orders` that would not fit a piece. Its cross aisles
    then follow its stands.
    """
    cuts: dict[Stretch, list[Stretch]] = {}
    short_rows = [one for one in stretches if one.profile.wall]
    for group in _side_by_side([one for one in stretches if not one.profile.wall]):
        draws = dict.fromkeys(_draws(group, modules, longest, rng))
        lines = max(draws, key=lambda lines: _merit(group, lines, ground, modules, longest))
        cuts |= {one: _cut(one, lines, ground, modules) for one in group}
    for profile, lengths in orders.items():
        hosts = sorted((one for one in cuts if one.profile == profile), key=lambda s: -s.length)
        room = sorted((piece.length for one in hosts for piece in cuts[one]), reverse=True)
        wanted = sorted((one for one in lengths if one > longest / 4), reverse=True)
        pairs = zip(wanted, room, strict=False)
        for host in hosts[: sum(length > piece + ground.noise for length, piece in pairs)]:
            cuts[host] = [host]
    pieces = [piece for own in cuts.values() for piece in own if piece.length > 0]
    return short_rows + _aligned(pieces, stretches, ground.step)


def _side_by_side(stretches: Sequence[Stretch]) -> list[list[Stretch]]:
    """The groups between which a drawn aisle or a zone already crosses every band."""
    groups: list[list[Stretch]] = []
    reached = -math.inf
    for stretch in sorted(stretches, key=lambda one: one.start):
        if stretch.start >= reached:
            groups.append([])
        groups[-1].append(stretch)
        reached = max(reached, stretch.end)
    return groups


def _draws(
    group: Sequence[Stretch], modules: Modules, longest: float, rng: np.random.Generator
) -> Iterator[tuple[float, ...]]:
    """Where cross aisles might begin: nearly evenly, and whole stands apart."""
    gap, pitch = modules.gap, modules.pitch
    start, end = min(one.start for one in group), max(one.end for one in group)
    fewest = math.ceil((end - start + gap) / (longest + gap) - 1e-9)
    for _ in range(tuning.CROSSING_DRAWS):
        guide, forwards = group[int(rng.integers(len(group)))], rng.random() < 0.5
        reached, lines = guide.start if forwards else -guide.end, []
        first, last = (start, end) if forwards else (-end, -start)
        count = fewest + (rng.random() < 0.2)
        for at in range(1, count):
            aim = first + at * (last - first + gap) / count - gap + rng.normal() * longest / 12
            if (stands := min(round((aim - reached) / pitch), int(longest / pitch + 1e-9))) > 0:
                lines.append(reached + stands * pitch)
                reached = lines[-1] + gap
        yield tuple(lines if forwards else [-line - gap for line in lines[::-1]])


def _lines_through(stretch: Stretch, lines: Sequence[float], modules: Modules) -> list[float]:
    """Those that leave a block on both sides."""
    stub = min(tuning.SHORTEST_BLOCK * modules.scale, (modules.every or 2) * modules.pitch) * 0.999
    return [at for at in lines if stretch.start + stub <= at <= stretch.end - stub - modules.gap]


def _merit(
    group: Sequence[Stretch], lines: Sequence[float], ground: Ground, modules: Modules, most: float
) -> float:
    """The ground that whole stands can cover, less something for each flaw."""
    gap, pitch, merit = modules.gap, modules.pitch, 0.0
    for stretch in group:
        own = _lines_through(stretch, lines, modules)
        starts = [stretch.start, *(at + gap for at in own)]
        covered = -gap * sum(
            stretch.start < at + gap and at < stretch.end for at in lines if at not in own
        )
        for start, end in zip(starts, [*own, stretch.end], strict=True):
            length = (end - start + ground.noise) // pitch * pitch
            covered += length - 2 * gap * (length > most + ground.noise) - 0.02 * length**2 / most
        hits = sum(box[1] < at + gap and box[3] > at for box in stretch.columns for at in own)
        merit += stretch.profile.depth * (covered - 3 * gap * hits)
    return merit


def _cut(
    stretch: Stretch, lines: Sequence[float], ground: Ground, modules: Modules
) -> list[Stretch]:
    cuts = [(at, at + modules.gap) for at in _lines_through(stretch, lines, modules)]
    clear = ground.aisle - ground.protrusion
    return [one.clear_of_columns(clear, ground.noise) for one in stretch.without(cuts)]


def _aligned(pieces: Sequence[Stretch], uncut: Sequence[Stretch], step: float) -> list[Stretch]:
    """Each is filled from a fixed stand, a cross aisle, or the end that lines up with others."""
    starts = Counter(round(one.start / step) for one in pieces)
    ends = Counter(round(one.end / step) for one in pieces)
    outer_starts, outer_ends = {one.start for one in uncut}, {one.end for one in uncut}
    return [
        replace(
            one,
            backwards=(not one.open_ends[1], one.end not in outer_ends, ends[round(one.end / step)])
            > (
                not one.open_ends[0],
                one.start not in outer_starts,
                starts[round(one.start / step)],
            ),
        )
        for one in pieces
    ]
