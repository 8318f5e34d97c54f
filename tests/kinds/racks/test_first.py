"""The first layout, and what keeps large problems quick."""

from itertools import islice
from pathlib import Path

import pytest

import layout_studio as ls
from layout_studio.kinds.racks.methods.bound import best_partitions
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.partition_tree import PartitionTree
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.kinds.racks.methods.start import prepare
from layout_studio.kinds.racks.scoring import score
from layout_studio.kinds.racks.scoring.clearance import MOST_CLASHES, PAIRS_AT_ONCE
from layout_studio.solving.run import Options, Run, Stopped
from tests.kinds.racks.modules import HULLS, ZONES, module, scaled

SAMPLES = Path(__file__).parents[3] / "sample_projects"


def run_of(problem, **options):
    return Run(problem, lambda layout: score(problem, layout), Options(**options))


def first(problem, **options):
    """What there is before any kernel has run."""
    run = run_of(problem, **options)
    prepare(problem, run)
    return run.result()


def wide(hull, factor):
    return scaled(module(1, HULLS[hull]), factor).container


@pytest.mark.parametrize("name", ["satellite-module", "domed-vessel"])
@pytest.mark.parametrize("seed", range(3))
def test_the_samples_need_no_kernel_for_a_first_layout(name, seed):
    problem = ls.load(SAMPLES / f"{name}.layout.json").scenarios[0].problem
    assert len(first(problem, seed=seed).placements) == len(problem.items)


@pytest.mark.parametrize("hull", HULLS)
@pytest.mark.parametrize(("count", "factor"), [(12, 1), (300, 3.5)])
def test_a_first_layout_goes_around_zones_and_locks(hull, count, factor):
    problem = module(count, wide(hull, factor), zones=ZONES, clearance=0.05, wall_clearance=0.05)
    lock = ls.Placement(item="Unit 2", rack=1, center=(0.5, 0, 1.65), angle=30, locked=True)
    assert lock in first(problem, start=ls.Layout(placements=[lock])).placements


def test_a_first_layout_for_the_smallest_cylinder_is_compact_and_balanced():
    problem = module(600, goal="smallest", tolerance=0.01, target=(0, 0, 1.1))
    layout = first(problem)
    assert layout.objective < 1.6 * layout.bound


def test_the_most_objects_on_the_most_racks_get_a_first_layout():
    hull = {"type": "cylinder", "radius": 6, "height": 120}
    problem = module(5000, hull, racks=[1.2 * n for n in range(100)])
    assert len(first(problem).placements) == 5000


def test_a_walk_makes_only_the_partitions_that_it_visits(monkeypatch):
    made, child = [], PartitionTree.child
    monkeypatch.setattr(PartitionTree, "child", lambda *given: made.append(1) or child(*given))
    problem = module(200, wide("cylinder", 6), racks=[1.2 * n for n in range(20)])
    assert list(islice(best_partitions(Instance(problem), run_of(problem)), 1))
    assert len(made) <= 200


def test_no_descent_begins_after_a_stop():
    problem = module(4)
    instance = Instance(problem)
    positioner = Positioner(instance, run_of(problem, stop=lambda: True))
    with pytest.raises(Stopped):
        positioner.finish(positioner.state(instance.allowed.argmax(axis=1)))


def test_the_score_gives_up_counting_the_clashes_in_a_heap():
    problem = module(600)
    heap = [ls.Placement(item=item.id, rack=0, center=(0, 0, 0)) for item in problem.items]
    faults = score(problem, ls.Layout(placements=problem.seated(heap))).violations
    assert MOST_CLASHES <= len(faults) <= MOST_CLASHES + PAIRS_AT_ONCE
