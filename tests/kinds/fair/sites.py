"""Random fair sites. Coordinates often fall on grid lines, where rounding matters most."""

import math

from hypothesis import strategies as st

from layout_studio.core.geometry import shape_fault
from layout_studio.core.shapes import Circle, Polygon
from tests.support import box, fair

coordinates = st.integers(0, 60).map(lambda n: n / 2) | st.integers(0, 3000).map(lambda n: n / 100)


@st.composite
def shapes(draw, smallest, largest):
    x, y = draw(coordinates), draw(coordinates)
    size = st.integers(2 * smallest, 2 * largest).map(lambda n: n / 2)
    form = draw(st.sampled_from(["box", "circle", "star", "frame"]))
    if form == "circle":
        return Circle(center=(x, y), radius=draw(size) / 2)
    if form == "star":
        reaches = draw(st.lists(size, min_size=4, max_size=9))
        step = 2 * math.pi / len(reaches)
        points = [(r * math.cos(n * step), r * math.sin(n * step)) for n, r in enumerate(reaches)]
        return Polygon(points=points).scaled(0.6).moved(x, y)
    width, height = draw(size), draw(size)
    hole = box(x + width / 4, y + height / 4, x + width / 2, y + height / 2).points
    return box(x, y, x + width, y + height).replace(holes=[hole] if form == "frame" else [])


@st.composite
def sites(draw):
    zones = st.fixed_dictionaries(
        {"shape": shapes(1, 5), "clearance": st.sampled_from([0, 0.3, 1])}
    ).filter(lambda zone: not shape_fault(zone["shape"]))
    lengths = st.sampled_from([1, 1.5, 2, 2.2, 3])
    return fair(
        *draw(st.lists(shapes(8, 24).filter(lambda s: not shape_fault(s)), min_size=1, max_size=3)),
        zones=draw(st.lists(zones, max_size=4)),
        stand={"depth": draw(lengths), "frontage": draw(lengths)},
        aisle=draw(lengths | st.just(0)),
        cell=draw(st.sampled_from([0.5, 0.4, 1])),
        strips=draw(st.sampled_from(["single", "double"])),
        angle=draw(st.sampled_from([0, 0, 90, 180, 45, 17.3, -120])),
    )
