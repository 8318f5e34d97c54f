import contextlib
import itertools
import random

import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.methods.bounds import quick_bound
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.kinds.boxes.problems import random_problem
from tests.support import case, expected

TILE = {"id": "Tile", "size": [2, 2], "quantity": 10, "mass": 3, "value": 5}
BAY = {"id": "Bay", "size": [4, 4]}


def bound_of(containers, items, **fields):
    fields |= {"axes": ["x", "y"], "containers": containers, "items": items}
    return quick_bound(Instance.of(BoxesProblem.model_validate(fields)))


@pytest.mark.parametrize("name", ["cartons-27", "containers-13"])
def test_it_closes_cases_that_volume_decides(name):
    assert quick_bound(Instance.of(case(f"boxes-{name}").problem)) == expected(f"boxes-{name}")


def test_no_layout_beats_it(monkeypatch):
    """The search is not told the bound, or it would stop there."""
    monkeypatch.setattr("layout_studio.solving.run.Run.prove", lambda *_: None)
    judged = 0
    for seed in range(70):
        problem, _ = random_problem(seed, priced_height=True)
        with contextlib.suppress(ls.NoLayoutError):
            layout = ls.solve(problem, "search", None, steps=2, threads=1)
            excess = quick_bound(Instance.of(problem)) - layout.objective
            assert (-excess if problem.maximises else excess) <= 1e-6, seed
            judged += 1
    assert judged >= 60


@pytest.mark.parametrize(("max_mass", "value"), [(None, 20), (7, 10)])
def test_the_value_is_limited_by_volume_and_by_mass(max_mass, value):
    assert bound_of([BAY | {"max_mass": max_mass}], [TILE], goal="fill") == value


def test_whole_containers_are_paid_for_among_many_kinds():
    kinds = [BAY | {"id": f"Bay {n}", "cost": 10 + n, "quantity": 9} for n in range(8)]
    assert bound_of(kinds, [TILE]) == 30


@pytest.mark.parametrize(("item", "reach"), [(TILE, 10), ({"id": "Rod", "size": [15, 1]}, 15)])
def test_the_extent_follows_from_the_volume_or_the_longest_item(item, reach):
    strip = {"id": "Strip", "size": [50, 4], "extent_cost": [2, 0]}
    assert bound_of([strip], [item]) == pytest.approx(2 * reach)


def test_what_the_cheap_strip_cannot_hold_goes_into_the_dear_one():
    cheap = {"id": "Cheap", "size": [6, 4], "extent_cost": [1, 0]}
    dear = {"id": "Dear", "size": [50, 4], "extent_cost": [3, 0]}
    assert bound_of([dear, cheap], [TILE]) == pytest.approx(6 + 3 * 4)


def schedule(machines, jobs, gaps, **fields):
    return BoxesProblem(
        axes=("time",),
        containers=[{"id": f"M{n}", **machine} for n, machine in enumerate(machines)],
        items=[{"id": str(n), **job} for n, job in enumerate(jobs)],
        gaps=[{"before": str(a), "after": str(b), "distance": gap} for a, b, gap in gaps],
        **fields,
    )


@pytest.mark.parametrize(("machines", "idle"), [(1, 1 + 2 + 3), (2, 1 + 2), (5, 0)])
@pytest.mark.parametrize("owner", [0, 1])
def test_all_jobs_but_one_on_each_machine_pay_for_a_set_up(machines, idle, owner):
    gaps = [(*pair, 1 + pair[owner]) for pair in itertools.permutations(range(4), 2)]
    machine = {"size": [99], "extent_cost": 1, "quantity": machines}
    problem = schedule([machine], [{"size": [5]}] * 4, gaps)
    assert quick_bound(Instance.of(problem)) == 20 + idle


@pytest.mark.parametrize("seed", range(25))
def test_no_schedule_beats_it(seed):
    """The integer program makes no use of this bound."""
    rng = random.Random(seed)
    jobs = [{"size": [rng.randint(1, 4)], "quantity": n} for n in rng.sample([0, 1, 1, 2], 4)]
    share = rng.choice([0.6, 1])
    pairs = [pair for pair in itertools.product(range(4), repeat=2) if rng.random() < share]
    machines = [{"size": [40], "extent_cost": 2}, {"size": [7], "extent_cost": 1}]
    problem = schedule(
        machines[: rng.randint(1, 2)],
        jobs,
        [(*pair, rng.randint(1, 5)) for pair in pairs],
        clearance=rng.choice([0, 2, 6]),
        containers_used=rng.choice([None, 1]),
    )
    best = ls.solve(problem, "milp", None, threads=1)
    assert best.status == "optimal"
    assert quick_bound(Instance.of(problem)) <= best.objective + 1e-6


@pytest.mark.parametrize(("copies", "cost"), [(1, 3 * 2.5), (2, 4)])
def test_linked_items_lie_side_by_side_unless_a_split_is_cheaper(copies, cost):
    items = [{"id": name, "size": [2, 2]} for name in "AB"]
    link = {"from": "A", "to": "B", "cost": 3, "split_cost": 4}
    floor = {"id": "Floor", "size": [9, 9], "quantity": copies}
    assert bound_of([floor], items, links=[link], clearance=0.5) == cost
