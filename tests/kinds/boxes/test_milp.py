import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.support import case, expected


def boxes(axes, room, *sizes, container=(), **fields):
    """Items are named A, B, C and so on. Each is a size, or a dict of its fields."""
    items = [size if isinstance(size, dict) else {"size": size} for size in sizes]
    return BoxesProblem(
        axes=tuple(axes),
        containers=[{"id": "Bay", "size": room, **dict(container)}],
        items=[{"id": name, **item} for name, item in zip("ABCDEFGH", items, strict=False)],
        **fields,
    )


def proved(problem, start=None):
    layout = ls.solve(problem, "milp", time_limit=None, start=start)
    assert layout.status == "optimal"
    return pytest.approx(layout.objective)


def lock(item, center, size, copy=0):
    return ls.Placement(
        item=item, container="Bay", container_copy=copy, center=center, size=size, locked=True
    )


def test_the_cheapest_containers_are_chosen():
    cube = {"size": (2, 2, 2), "quantity": 3}
    bays = [
        {"id": "Small", "size": (2, 2, 3), "quantity": 3, "cost": 4},
        {"id": "Long", "size": (5, 2, 2), "quantity": 3, "cost": 7},
    ]
    assert proved(boxes("xyz", (1, 1, 1), cube).replace(containers=bays)) == 11


@pytest.mark.parametrize("scale", [1e-3, 0.3, 1e6])
def test_an_exactly_full_pinwheel_in_any_unit(scale):
    arm = {"size": (2 * scale, scale), "quantity": 4, "turn": ("x", "y")}
    room, rates = (3 * scale, 3 * scale), {"extent_cost": 1 / scale}
    assert proved(boxes("xy", room, arm, (scale, scale), container=rates)) == 6


@pytest.mark.parametrize(("before", "after"), ["AB", "BA"])
def test_a_one_way_gap_is_avoided_by_the_other_order(before, after):
    gaps = [{"before": before, "after": after, "distance": 4}]
    assert proved(boxes("t", [20], [3], [2], container={"extent_cost": 1}, gaps=gaps)) == 5


@pytest.mark.parametrize(("split_cost", "used", "cost"), [(1, None, 3), (9, None, 5), (9, 2, 11)])
def test_a_link_is_split_if_that_is_cheaper_or_required(split_cost, used, cost):
    links = [{"from": "A", "to": "B", "cost": 2, "split_cost": split_cost}]
    bays = {"quantity": 5, "cost": 1}
    assert (
        proved(boxes("x", [9], [2], [2], container=bays, links=links, containers_used=used)) == cost
    )


def test_fill_respects_mass_and_takes_any_quantity():
    heavy, light = {"size": [1], "mass": 4, "value": 9}, {"size": [2], "mass": 1}
    items = ({**item, "quantity": 10**9} for item in (heavy, light))
    assert proved(boxes("x", [7], *items, [8], container={"max_mass": 10}, goal="fill")) == 22


def test_a_lock_in_a_later_copy_is_joined():
    problem = boxes("x", [9], [2], [3], container={"quantity": 9, "cost": 10, "extent_cost": 1})
    assert proved(problem, ls.Layout(placements=[lock("A", [7], [2], copy=6)])) == 18


def test_everything_locked():
    problem = boxes("xz", [4, 4], [2, 1], [2, 1], container={"extent_cost": 1}, support=0.5)
    locks = [lock("A", [1, 0.5], [2, 1]), lock("B", [2, 1.5], [2, 1])]
    assert proved(problem, ls.Layout(placements=locks)) == 5


@pytest.mark.parametrize("axes", ["xz", "xyz"])
def test_a_lock_in_the_air_gets_a_carrier(axes):
    cube = [1] * len(axes)
    problem = boxes(axes, [3] * len(axes), cube, {"size": cube, "position_cost": 1}, support=1)
    start = ls.Layout(placements=[lock("A", [1.5] * len(axes), cube)])
    assert proved(problem, start) == 1.5 * len(axes) - 1


def test_no_layout_is_proved():
    with pytest.raises(ls.NoLayoutError, match="every rule"):
        ls.solve(boxes("xy", [3, 3], [2, 2], [2, 2]), "milp", time_limit=None)


def test_a_large_problem_is_sent_to_the_search():
    with pytest.raises(ls.InputError, match='"search"'):
        ls.solve(boxes("xy", [99, 99], {"size": [1, 1], "quantity": 500}), "milp")


def test_a_node_limit_ends_the_run_with_a_valid_bound():
    layout = ls.solve(case("boxes-plant-11").problem, "milp", time_limit=None, steps=1)
    assert layout.bound < expected("boxes-plant-11") <= layout.objective
