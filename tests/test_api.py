"""The public API, and the shape of the code behind it."""

import inspect
import pickle
from importlib import metadata

import pydantic
import pytest

import layout_studio as ls
from layout_studio.core.value import Value, optional, parts_of_type
from layout_studio.kinds.registry import KINDS

FIRST_RELEASE = {
    "solve": "problem method time_limit seed threads start on_progress stop steps",
    "score": "problem layout",
    "export": "project path scenario paper scale table",
    "load": "path",
    "save": "project path",
    "sweep": "problem field values executor on_progress stop options",
    "zone_costs": "problem executor on_progress stop options",
}


@pytest.mark.parametrize("name", FIRST_RELEASE)
def test_released_arguments_keep_their_names_and_places(name):
    released = FIRST_RELEASE[name].split()
    assert list(inspect.signature(getattr(ls, name)).parameters)[: len(released)] == released


def test_a_placement_has_the_fields_of_every_kind():
    placement = ls.Placement(item="Saw", center=(1, 2), container="Floor", rack=1, label="Acme")
    assert (placement.container_copy, placement.size, placement.angle) == (0, (), 0)
    assert pickle.loads(pickle.dumps(placement)) == placement
    assert ls.Layout(placements=[placement.model_dump()]).placements == (placement,)


def classes_within(model):
    for field in model.model_fields.values():
        for part in parts_of_type(field.annotation):
            if isinstance(part, type) and issubclass(part, Value):
                yield part
                yield from classes_within(part)


@pytest.mark.parametrize("name", KINDS)
def test_every_class_that_a_problem_is_built_from_is_public(name):
    public = [getattr(module, one) for module in (ls, getattr(ls, name)) for one in module.__all__]
    needed = {KINDS[name].problem_type, *classes_within(KINDS[name].problem_type)}
    assert len(needed) > 4 and [one for one in needed if one not in public] == []


def test_the_version_is_the_installed_one():
    assert ls.__version__ == metadata.version("layout-studio")


def test_a_bad_value_is_an_input_error_and_still_pydantics():
    with pytest.raises(ls.InputError, match=r'items\[0\].length \(of "Pump"\)') as caught:
        ls.LineProblem(length=9, items=[{"id": "Pump", "length": -1}])
    assert isinstance(caught.value, pydantic.ValidationError)
    assert caught.value.errors()[0]["loc"] == ("items", 0, "length")


def test_a_new_field_is_a_feature_once_it_is_used():
    class Drum(ls.boxes.Item):
        leaks: bool = optional(False)

    plain = ls.BoxesProblem(axes=("x",), items=[Drum(id="Oil", size=(1,), position_cost=(0,))])
    leaking = plain.replace(items=[plain.items[0].replace(leaks=True)])
    assert plain.features() == {"goal=place_all", "items"}
    assert leaking.features() - plain.features() == {"items.leaks"}
    assert plain.items[0].likeness("id") != leaking.items[0].likeness("id")
