"""Designs: the choices that fix where a hall's aisles run, and the stretches that they leave."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats, Geometry
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.bands import changed, choose_bands
from layout_studio.kinds.fair.methods.blocks.crossings import crossed
from layout_studio.kinds.fair.methods.blocks.estimate import Estimate
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.interior import Depths, Interior
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.stretches import Frame, Stretch
from layout_studio.kinds.fair.methods.blocks.walls import Wall, wall_rows, walls_of
from layout_studio.kinds.fair.problem.direction import degrees_apart


class Design(NamedTuple):
    """A direction and bands for each hall, and a depth of row, or 0, for each wall.

    `longest` is the length of block that cross aisles aim for.
    """

    angles: tuple[float, ...]
    bands: tuple[Depths, ...]
    wall_depths: Depths
    longest: float
    estimate: float = 0.0


class Designer:
    def __init__(
        self, ground: Ground, modules: Modules, rng: np.random.Generator, checkpoint: Checkpoint
    ) -> None:
        self._ground, self._modules, self._rng, self._checkpoint = ground, modules, rng, checkpoint
        self._estimate = Estimate(modules)
        self._walls = walls_of(ground.site, 2 * modules.orders.smallest)
        self._directions = self._directions_of(ground.site)
        self._shell = lru_cache(maxsize=64)(self._walls_and_cores)
        self._interior = lru_cache(maxsize=4 * len(ground.halls))(self._interior_of)
        self._longest = tuning.LONGEST_BLOCK * modules.scale
        if modules.every:
            self._longest = min(self._longest, modules.every * modules.pitch)

    @property
    def prices(self) -> Floats:
        """What each product is roughly worth in the design whose stretches were last asked for."""
        return self._estimate.prices

    def insist(self, counts: Floats) -> None:
        """Later designs give more room to the orders that these counts miss."""
        self._estimate.insist(counts)

    def first(self) -> Iterator[Design]:
        """The usual rows, in each direction."""
        usual = (self._modules.row_depths or self._modules.wall_depths)[0]
        halls, problem = self._ground.halls, self._ground.problem
        choices = [(angle,) * len(halls) for angle in self._directions]
        if problem.angle == "best" and problem.angle_per_area:
            own = [walls_of(hall, 0)[0].frame.angle % 180 for hall in halls]
            choices += [tuple(angle + turn for angle in own) for turn in (0, 90)]
        for angles in dict.fromkeys(choices):
            depths = (usual,) * len(self._walls)
            yield self._with_bands(Design(angles, (), depths, self._longest), tuning.FIRST_MOVES)

    def varied(self, design: Design) -> Design:
        rng, modules = self._rng, self._modules
        what = rng.choice(["walls", "direction", "bands", "crossings"], p=tuning.VARIATIONS)
        if what == "walls" and self._walls:
            depths, choices = list(design.wall_depths), [*modules.wall_depths, 0.0]
            for at in rng.integers(len(depths), size=rng.integers(1, 3)):
                at = min(at, rng.integers(len(depths)))  # Long walls matter most.
                depths[at] = choices[min(rng.integers(len(choices), size=2))]
            design = design._replace(wall_depths=tuple(depths))
        elif what == "direction" and len(self._directions) > 1:
            angle, own = float(rng.choice(self._directions)), rng.integers(len(design.angles))
            alone = self._ground.problem.angle_per_area
            angles = (old if alone and at != own else angle for at, old in enumerate(design.angles))
            return self._with_bands(
                design._replace(angles=tuple(angles), bands=()), tuning.FIRST_MOVES
            )
        elif what != "crossings":
            bands = tuple(changed(depths, modules.band_depths, rng) for depths in design.bands)
            design = design._replace(bands=bands)
        else:
            longest = self._longest * float(rng.choice(tuning.BLOCK_LENGTHS))
            return self._with_bands(design._replace(longest=longest), 0)
        return self._with_bands(design, int(rng.choice(tuning.LATER_MOVES)))

    def stretches(self, design: Design) -> list[Stretch]:
        rows, interiors = self._parts(design)
        bands = [one.stretches(design.bands[hall]) for hall, one in interiors.items()]
        supply = self._supply([*rows, *(one for own in bands for one in own)])
        orders = self._estimate.long_orders(supply)
        for own in bands:
            self._checkpoint()
            rows = rows + crossed(
                own, self._ground, self._modules, design.longest, orders, self._rng
            )
        return rows

    def _with_bands(self, design: Design, effort: int) -> Design:
        rows, interiors = self._parts(design)
        walls, halls = self._supply(rows), list(interiors.values())
        usual = self._modules.usual_band
        start = [
            design.bands[hall] if design.bands else (usual,) * int(one.width / usual + 1)
            for hall, one in interiors.items()
        ]
        moves = effort * len(self._modules.band_depths)
        found, value = choose_bands(
            halls, start, walls, self._estimate, moves, self._rng, self._checkpoint
        )
        bands = dict(zip(interiors, found, strict=True))
        every = tuple(bands.get(hall, ()) for hall in range(len(design.angles)))
        return design._replace(bands=every, estimate=value)

    def _parts(self, design: Design) -> tuple[list[Stretch], dict[int, Interior]]:
        """The wall rows, and the interior of each hall that has one."""
        self._checkpoint()
        depths = tuple(
            depth if self._may_line(wall, design.angles) else 0.0
            for wall, depth in zip(self._walls, design.wall_depths, strict=True)
        )
        rows, cores = self._shell(depths)
        halls = [at for at, core in enumerate(cores) if core.area > 0]
        return rows, {at: self._interior(depths, at, design.angles[at]) for at in halls}

    def _may_line(self, wall: Wall, angles: Sequence[float]) -> bool:
        """Without `perimeter`, a hall has rows only on the walls that run with its bands."""
        problem = self._ground.problem
        if problem.perimeter or not problem.access:
            return problem.perimeter
        hall = shapely.distance(self._ground.halls, shapely.Point(wall.frame.origin)).argmin()
        return degrees_apart(wall.frame.angle, angles[hall]) < 1e-7

    def _walls_and_cores(self, depths: Depths) -> tuple[list[Stretch], list[Geometry]]:
        rows, strips = wall_rows(self._ground, self._modules, self._walls, depths, self._checkpoint)
        core = self._ground.core(strips)
        return rows, [core.intersection(hall) for hall in self._ground.halls]

    def _interior_of(self, depths: Depths, hall: int, angle: float) -> Interior:
        """Its coordinates are the drawing's if it is square to them, or else count from a wall."""
        self._checkpoint()
        parallel = (w.frame.origin for w in self._walls if _squareness(w, angle) < 1e-7)
        corner = next(parallel, self._ground.site.bounds[:2])
        frame = Frame((0.0, 0.0) if angle % 90 == 0 else corner, angle)
        return Interior(self._ground, self._modules, self._shell(depths)[1][hall], frame)

    def _supply(self, stretches: Sequence[Stretch]) -> Floats:
        supply = self._estimate.no_supply()
        for one in stretches:
            supply[self._estimate.profiles[one.profile]] += one.length, sum(one.open_ends)
        return supply

    def _directions_of(self, site: Geometry) -> list[float]:
        """For "best": those that most wall runs in, each both ways."""
        if (angle := self._ground.problem.angle) != "best":
            return [angle % 360]
        lengths: dict[float, float] = defaultdict(float)
        for wall in self._walls:
            known = (one for one in lengths if _squareness(wall, one) < 1e-7)
            lengths[next(known, wall.frame.angle % 90)] += wall.length
        if max(lengths.values(), default=0) < tuning.STRAIGHT_SHARE * site.length:
            box = site.oriented_envelope  # The outline is curved, and only its shape can guide.
            round_ = box.area > 0.97 * site.envelope.area
            lengths = {0.0 if round_ else walls_of(box, 0)[0].frame.angle % 90: 1.0}
        longest = sorted(lengths, key=lambda one: -lengths[one])[: tuning.DIRECTIONS]
        chief = [one for one in longest if lengths[one] >= lengths[longest[0]] / 4]
        return [one + turn for one in chief for turn in (0.0, 90.0)]


def _squareness(wall: Wall, angle: float) -> float:
    """How many degrees the wall is from running with the direction, or square to it."""
    return abs((wall.frame.angle - angle + 45) % 90 - 45)
