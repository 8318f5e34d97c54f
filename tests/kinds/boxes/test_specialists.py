"""A field that is added to the problem later must not be ignored by the specialists."""

import pytest

import layout_studio as ls
from benchmarks import packing_instances as made_up
from layout_studio.kinds.boxes.methods import blocks, fleet, floor_annealing, sequencing, skyline
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import sorts_of
from layout_studio.kinds.boxes.problem import Item
from tests.kinds.boxes.specialists import takes

SHEET = ls.BoxesProblem.blank().replace(
    axes=("x", "y"),
    containers=[{"id": "Sheet", "size": (9, 9)}],
    items=[{"id": "Part", "size": (2, 3)}],
)


class ChilledItem(Item):
    chilled: bool = False


def with_items(problem, *items):
    return problem.model_copy(update={"items": items})


@pytest.mark.parametrize(
    ("algorithm", "problem"),
    [
        (blocks, made_up.parcels(3, 3).replace(goal="fill")),
        (fleet, made_up.parcels(3, 3)),
        (skyline, SHEET),
        (sequencing, made_up.jobs(3)),
        (floor_annealing, made_up.plant(10)),
    ],
)
@pytest.mark.parametrize("chilled", [False, True])
def test_a_specialist_declines_a_new_field_once_it_is_used(algorithm, problem, chilled):
    items = [ChilledItem(**dict(item), chilled=chilled) for item in problem.items]
    assert takes(algorithm, with_items(problem, *items)) != chilled


@pytest.mark.parametrize(
    ("fields", "alike"),
    [
        ({"size": (3, 2), "quantity": 7}, True),
        ({"value": 5}, True),  # No effect where all is to be placed.
        ({"max_mass_above": 0}, True),  # No effect without z.
        ({"turn": ()}, False),
        ({"mass": 1}, False),
        ({"position_cost": 1}, False),
        ({"chilled": True}, False),
    ],
)
def test_items_are_of_one_sort_unless_a_field_with_an_effect_differs(fields, alike):
    plain = {"size": (2, 3), "turn": ("x", "y")}
    items = ChilledItem(id="A", **plain), ChilledItem(id="B", **plain | fields)
    sorts = sorts_of(Instance.of(with_items(SHEET, *items)), range(2))
    assert sorts == ([[0, 1]] if alike else [[0], [1]])
