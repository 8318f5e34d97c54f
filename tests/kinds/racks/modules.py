"""Racks problems with every shape of object."""

import numpy as np

import layout_studio as ls

HULLS = {
    "cylinder": {"type": "cylinder", "radius": 3, "height": 4},
    "cuboid": {"type": "cuboid", "length": 6, "width": 5, "height": 4},
    "cone": {"type": "cone", "bottom_radius": 3.5, "top_radius": 2, "height": 4},
    "paraboloid": {"type": "paraboloid", "radius": 3.5, "height": 6},
    "dome": {"type": "dome", "radius": 3.2, "sphere_radius": 3.6},
}
SHAPES = [
    {"type": "cylinder", "radius": 0.4, "height": 0.3},
    {"type": "sphere", "radius": 0.55},
    {"type": "cuboid", "length": 1, "width": 0.6, "height": 0.9},
    {"type": "prism", "points": [(0, 0), (1, 0.1), (0.3, 0.8)], "height": 0.7},
]
NOTCHED_FRAME = {
    "type": "polygon",
    "points": [(0, -1), (2, -1), (2, 1), (1, 0.8), (0, 1)],
    "holes": [[(0.2, -0.8), (1.8, -0.8), (1.8, 0.6), (0.2, 0.6)]],
}
ZONES = [
    {"id": "Frame", "rack": 0, "shape": NOTCHED_FRAME},
    {"id": "Column", "rack": 0, "shape": {"type": "circle", "center": (-1, 0), "radius": 0.4}},
]


def module(count, container=HULLS["cylinder"], **fields):
    items = [{"id": f"Unit {n}", "shape": SHAPES[n % 4], "mass": 1 + n} for n in range(count)]
    return ls.RacksProblem(**{"container": container, "racks": (0, 1.2), "items": items, **fields})


def random_module(seed):
    """A few objects under a random choice of rules."""
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    racks, goal = pick((0,), (0, 1.2), (0, 1.2, 2.4)), pick("balance", "smallest")
    shapes = pick(SHAPES, SHAPES, SHAPES[:1], SHAPES[2:3], SHAPES[:2])
    items = [
        {
            "id": f"Unit {n}",
            "shape": _times(pick(*shapes), rng.uniform(0.4, 1.08)),
            "mass": rng.uniform(0.1, 9),
            "rack": pick(None, None, None, None, n % len(racks)),
        }
        for n in range(rng.integers(len(racks), 7))
    ]
    return ls.RacksProblem(
        container=pick(*HULLS.values()) if goal == "balance" else HULLS["cylinder"],
        racks=racks,
        goal=goal,
        items=items,
        every_rack_used=pick(True, False),
        target=(pick(0, 0.5, 5, None), pick(0, -3, None), pick(None, None, 0.8)),
        tolerance=pick(None, 0, 0.6),
        inertia=pick(None, None, {"axial": (None, None, 40), "products": (0, 1, None)}),
        clearance=pick(0, 0.2),
        wall_clearance=pick(0, 0.15),
        zones=pick([], [], ZONES),
    )


def scaled(problem, length, mass=1):
    data = problem.model_dump()
    data = _times(data, length) | {"inertia": _times(data["inertia"], mass * length**2)}
    for item, old in zip(data["items"], problem.items, strict=True):
        item["mass"] = old.mass * mass
    return ls.RacksProblem(**data)


def _times(value, factor):
    if isinstance(value, dict):
        return {key: one if key == "rack" else _times(one, factor) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [_times(one, factor) for one in value]
    return float(value * factor) if type(value) in (int, float) else value
