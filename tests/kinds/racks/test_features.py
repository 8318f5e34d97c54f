"""What is new falls to the general method, and what is known does not."""

import pytest

import layout_studio as ls
from layout_studio.kinds.racks.methods import auto, discs, features, start
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem import Item
from tests.kinds.racks.modules import SHAPES, module, random_module


class FragileItem(Item):
    fragile: bool = False


def with_new_field(problem, fragile):
    items = tuple(FragileItem(**item.model_dump(), fragile=fragile) for item in problem.items)
    return problem.model_copy(update={"items": items})


def alike(shape, **fields):
    items = [{"id": str(n), "shape": shape, "mass": 1 + n} for n in range(3)]
    return module(0, racks=(0,), items=items, **fields)


def solve(problem, method="auto"):
    return ls.solve(problem, method, time_limit=None, threads=1, steps=3)


def test_partitions_honour_just_what_a_problem_can_say_today():
    used = set().union(*(random_module(seed).features() for seed in range(60)))
    assert used | {"locks"} == features.PARTITIONS


def test_what_has_no_effect_is_no_feature():
    plain = module(3)
    assert plain.replace(tolerance=1, inertia={"axial": None}).features() == plain.features()


@pytest.mark.parametrize("method", ["partitions", "graphs"])
def test_the_papers_methods_refuse_a_new_field_once_it_is_used(method):
    assert solve(with_new_field(alike(SHAPES[2]), False), method).placements
    with pytest.raises(ls.InputError, match=r"items\.fragile.*auto, search"):
        solve(with_new_field(alike(SHAPES[2]), True), method)


@pytest.mark.parametrize("fragile", [False, True])
def test_the_search_for_discs_leaves_a_new_field_alone(fragile):
    problem = with_new_field(alike(SHAPES[0], goal="smallest"), fragile)
    assert discs.suits(Instance(problem)) != fragile


def test_auto_takes_no_shortcut_and_claims_no_bound_under_a_new_field(monkeypatch):
    problem = module(4, target=(0, 0, 0))
    assert solve(problem).status == "optimal"
    monkeypatch.delattr(auto, "best_partitions")
    monkeypatch.delattr(start, "lower_bound")
    layout = solve(with_new_field(problem, True))
    assert (layout.status, layout.bound) == ("feasible", None)
