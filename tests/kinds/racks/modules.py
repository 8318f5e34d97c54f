"""Racks problems with every shape of object."""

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
