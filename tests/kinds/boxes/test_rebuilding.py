import itertools

import numpy as np
import pytest

import layout_studio as ls
from benchmarks.packing_instances import oven, parcels
from layout_studio.kinds.boxes.methods import rebuilding, settling
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.rebuilding.builder import Builder
from layout_studio.kinds.boxes.methods.rebuilding.placing import place
from layout_studio.kinds.boxes.problem import Item
from layout_studio.solving.run import Options, Run
from tests.kinds.boxes.problems import random_stack
from tests.kinds.boxes.test_first_layout import first, random_crowd


def run_of(problem, start=None):
    run = Run(problem, lambda layout: ls.score(problem, layout), Options(start=start))
    return Instance.for_run(problem, run), run


def search(problem, steps, **options):
    return ls.solve(problem, "search", None, steps=steps, threads=1, **options)


def test_every_layout_on_the_way_is_valid_and_costs_what_its_pieces_added_up_to():
    judged = 0
    for seed in range(42):
        problem, start = random_crowd(seed)
        instance, run = run_of(problem, start)
        incumbent, noted = Incumbent(instance, run), []
        incumbent.note = lambda *find, noted=noted: noted.append(find)
        list(itertools.islice(rebuilding.steps(instance, incumbent, run.rng()), 2))
        for cost, pieces in noted[::-4][:5]:
            score = run.judge(ls.Layout(placements=instance.placements(pieces())))
            assert not score.violations
            assert score.objective == pytest.approx(-cost if problem.maximises else cost)
            judged += 1
    assert judged >= 150


def test_the_exercises_compile_the_only_signatures_that_a_search_uses():
    rebuilding.exercise()
    settling.exercise()
    for seed in range(8):
        problem, start = random_stack(seed)
        search(problem, 1, start=start)
    assert len(place._entry.signatures) == len(settling._fall._entry.signatures) == 1


def test_a_bin_with_too_many_spaces_drops_some_and_stays_valid(monkeypatch):
    monkeypatch.setattr(rebuilding, "_greedy_spaces", lambda _: 64)
    counts, merit = [], Builder._merit

    def counted(builder, *arguments):
        counts.append(builder.load.bins["spaces"].max())
        return merit(builder, *arguments)

    monkeypatch.setattr(Builder, "_merit", counted)
    instance, run = run_of(oven(100))
    incumbent = Incumbent(instance, run)
    list(rebuilding.first_layout(instance, incumbent))
    assert incumbent.offer()
    assert 32 < max(counts) <= 64


def test_long_stays_go_in_first_and_an_oven_is_packed_densely():
    problem = oven(100, 1)
    volume = np.sum([item.volume for item in problem.items])
    assert volume / (search(problem, 40).objective * 16 * 10 * 8) > 0.7


class Chilled(Item):
    degrees: float = 20.0


@pytest.mark.parametrize(("degrees", "general"), [(20.0, False), (4.0, True)])
def test_a_large_load_waits_for_rebuilding_only_if_it_has_an_unknown_field(
    degrees, general, monkeypatch
):
    problem = parcels(3, 20).replace(goal="fill")
    items = tuple(Chilled(**dict(item), degrees=degrees) for item in problem.items)
    van = problem.containers[0].replace(quantity=1, size=(200, 150, 150))
    problem = problem.model_copy(update={"items": items, "containers": (van,)})
    builders = []
    monkeypatch.setattr(rebuilding, "Builder", lambda *how: builders.append(how) or Builder(*how))
    assert search(problem, 1).placements
    assert bool(builders) == general
    assert (first(problem) is None) == general
