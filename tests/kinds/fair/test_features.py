"""A field that the strips were never taught is refused, not ignored."""

import pytest

import layout_studio as ls
from layout_studio.core.shapes import Circle
from layout_studio.core.value import Flag, optional
from layout_studio.kinds.fair.methods.strips import HONOURS
from layout_studio.kinds.fair.problem import Zone
from tests.support import box, fair

PLAIN = fair(box(0, 0, 9, 9))


class RoofedFair(ls.FairProblem):
    roofed: Flag = optional(False)


class NoisyZone(Zone):
    noisy: Flag = optional(False)


def with_new_fields(*, roofed=False, noisy=False):
    zone = NoisyZone(id="Stage", shape=box(20, 0, 21, 1), noisy=noisy)
    return RoofedFair(**{**dict(PLAIN), "zones": [zone]}, roofed=roofed)


@pytest.mark.parametrize("field", ["roofed", "noisy"])
def test_a_new_field_is_refused_once_it_is_used(field):
    assert ls.solve(with_new_fields(), "lp").objective == 6
    with pytest.raises(ls.InputError, match=f"can.* take .*{field}"):
        ls.solve(with_new_fields(**{field: True}), "lp")


def test_the_strips_honour_all_of_the_paper_s_fair():
    shapes = (
        box(0, 0, 9, 9).replace(holes=[box(1, 1, 2, 2).points]),
        Circle(center=(0, 0), radius=1),
    )
    problem = fair(
        *shapes,
        zones=[{"shape": shape, "clearance": 1, "walkable": True} for shape in shapes],
        access={"passage": 2, "entrances": [(0, 0)]},
        cross_aisles={"every": 2, "width": 2},
        angle="best",
        angle_per_area=True,
    )
    used = problem.features() | problem.replace(angle=30, strips="single").features()
    assert used == HONOURS - {"locks"}


def test_an_angle_per_area_is_no_feature_at_a_fixed_angle():
    assert PLAIN.replace(angle_per_area=True).features() == PLAIN.features()
