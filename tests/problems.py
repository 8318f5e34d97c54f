"""Random small problems of every kind, for property tests."""

from hypothesis import strategies as st

import layout_studio as ls
from tests.kinds.fair.sites import sites

sizes = st.sampled_from([0.3, 0.5, 1, 1.25, 2])


def things(fields, least=2, most=5):
    entries = st.lists(st.fixed_dictionaries(fields), min_size=least, max_size=most)
    return entries.map(lambda found: [{"id": f"Thing {n}", **e} for n, e in enumerate(found)])


@st.composite
def links(draw, items):
    ends = st.permutations([item["id"] for item in items])
    pairs = draw(st.lists(ends, max_size=5))
    return [{"from": one, "to": other, "cost": draw(sizes)} for one, other, *_ in pairs]


@st.composite
def lines(draw):
    items = draw(things({"length": sizes}))
    zones = draw(st.sampled_from([[], [{"id": "Door", "start": 3, "end": 4.5}]]))
    clearance = draw(st.sampled_from([0, 0.2]))
    return ls.LineProblem(
        length=18, items=items, zones=zones, links=draw(links(items)), clearance=clearance
    )


@st.composite
def boxes(draw):
    axes = draw(st.sampled_from([("time",), ("x", "y"), ("x", "y", "z")]))
    fields = {"size": st.tuples(*[sizes] * len(axes)), "turn": st.sampled_from([(), axes])}
    items = draw(things({**fields, "mass": sizes}, most=4))
    return ls.BoxesProblem(
        axes=axes,
        goal=draw(st.sampled_from(["place_all", "fill"])),
        containers=[{"id": "Bin", "size": [3] * len(axes), "quantity": 4, "cost": 5}],
        items=items,
        links=draw(links(items)),
        clearance=draw(st.sampled_from([0, 0.2])),
    )


@st.composite
def racks(draw):
    cuboid = {"type": st.just("cuboid"), "length": sizes, "width": sizes, "height": sizes}
    return ls.RacksProblem(
        container={"type": "cone", "bottom_radius": 8, "top_radius": 5, "height": 6},
        racks=draw(st.sampled_from([(0,), (0, 3)])),
        items=draw(things({"shape": st.fixed_dictionaries(cuboid), "mass": sizes}, most=4)),
        clearance=draw(st.sampled_from([0, 0.2])),
    )


PROBLEMS = {"fair": sites(), "line": lines(), "boxes": boxes(), "racks": racks()}
