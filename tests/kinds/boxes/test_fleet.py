import itertools
import random

import highspy
import numpy as np
import pytest

import layout_studio as ls
from layout_studio.core.layout import Layout
from layout_studio.kinds.boxes.methods import fleet
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.pool import Pool
from layout_studio.kinds.boxes.methods.fleet.solution import Load, Solution, add_trimmed
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.scoring import score
from tests.kinds.boxes.specialists import takes

XYZ = ["x", "y", "z"]
BAY = {"id": "Bay", "size": [10, 10, 10], "cost": 1, "quantity": 999}
CUBE = {"id": "Cube", "size": [5, 5, 5], "quantity": 20}


def problem_of(containers, items, **fields):
    fields = {"axes": XYZ, "containers": containers, "items": items} | fields
    return ls.BoxesProblem.model_validate(fields)


class Notes(list):
    """In place of the incumbent, which would drop all but the best."""

    def note(self, cost, pieces):
        self.append((cost, pieces))


def costs_found(problem, steps, locked=()):
    """The score must agree with the first and the last solution of each cost."""
    instance, notes = Instance.of(problem, locked), Notes()
    assert takes(fleet, problem, locked)
    list(itertools.islice(fleet.steps(instance, notes, np.random.default_rng(0)), steps))
    for cost, pieces in {*dict(notes).items(), *dict(notes[::-1]).items()}:
        judged = score(problem, Layout(placements=tuple(instance.placements(pieces()))))
        assert not judged.violations
        assert judged.objective == pytest.approx(cost)
    return [cost for cost, _ in notes]


def random_problem(rng):
    unit, axes = rng.choice([1, 0.1, 1 / 3]), rng.choice([XYZ, ["z", "x", "y"], ["a", "b", "c"]])

    def size(least, most):
        return [rng.randint(least, most) * unit for _ in axes]

    containers = [
        {
            "id": f"Van {n}",
            "size": size(12, 18),
            "cost": rng.choice([0, 1, 2.5, 7]),
            "quantity": rng.choice([0, 1, 3]) if n else 999,
            "max_mass": rng.choice([None, 30]),
        }
        for n in range(rng.randint(1, 3))
    ]
    fragile, most = rng.random() < 0.4, rng.choice([1, 12])
    items = [
        {
            "id": str(n),
            "size": size(3, 9),
            "quantity": rng.randint(0 if n else 2, most + 1),
            "mass": rng.randint(0, 9),
            "turn": rng.sample(axes, rng.choice([0, 2, 3])),
            "max_mass_above": rng.choice([None, 0, 8]) if fragile else None,
        }
        for n in range(rng.randint(2, 40 if most == 1 else 6))
    ]
    zone = {"id": "Arch", "container": "Van 0", "corner": [10 * unit] * 3, "size": size(1, 3)}
    return problem_of(
        containers,
        [*items, items[0] | {"id": "Twin"}],
        axes=axes,
        support=rng.choice([0, 0.6, 1]),
        clearance=rng.choice([0, 0, unit / 2]),
        zones=rng.choice([[], [zone]]),
    )


@pytest.mark.parametrize("seed", range(30))
def test_its_plans_are_valid(seed):
    problem = random_problem(random.Random(seed))
    lock = Piece(0, 0, 1, (0.0, 0.0, 0.0), problem.items[0].size)
    placements = Instance.of(problem).placements([lock] if seed % 3 == 0 else [])
    assert costs_found(problem, 80, [one.replace(locked=True) for one in placements])


def test_the_pool_finds_the_pairing_that_greedy_loading_misses():
    heights = {"A": 51, "B": 27, "C": 26, "D": 23}
    items = [
        {"id": name, "size": [1, 1, height], "quantity": 120 if name == "D" else 60}
        for name, height in heights.items()
    ]
    assert min(costs_found(problem_of([BAY | {"size": [1, 1, 100]}], items), 100)) == 90


def test_the_integer_cover_is_limited_by_work_and_not_by_the_clock(monkeypatch):
    rng, time_limits, run = np.random.default_rng(0), [], highspy.Highs.run

    def note_time_limit(highs):
        time_limits.append(highs.getOptions().time_limit)
        return run(highs)

    items = [CUBE | {"id": str(n), "mass": n, "quantity": 41} for n in range(20)]
    instance = FleetInstance(Instance.of(problem_of([BAY], items)))
    pool = Pool(instance)
    for sorts in rng.integers(20, size=(150, 8)).tolist():
        pool.add(Load.of(0, [Piece(sort, 0, 0, (0, 0, 0), (5, 5, 5)) for sort in sorts]))
    monkeypatch.setattr(highspy.Highs, "run", note_time_limit)
    cover = pool.integer_solution(instance.empty_solution(), np.inf)
    assert sum(times for _, times in cover) == pytest.approx(20 * 41 / 8, rel=0.2)
    assert set(time_limits) == {np.inf}


def test_the_cheapest_vehicles_for_the_mass_are_used_while_they_last():
    van = BAY | {"id": "Van", "cost": 2, "max_mass": 4, "quantity": 3}
    lorry = BAY | {"id": "Lorry", "cost": 7, "max_mass": 8}
    assert min(costs_found(problem_of([lorry, van], [CUBE | {"mass": 1}]), 40)) == 3 * 2 + 7


def test_few_free_containers_are_used():
    instance, notes = Instance.of(problem_of([BAY | {"cost": 0}], [CUBE])), Notes()
    list(itertools.islice(fleet.steps(instance, notes, np.random.default_rng(0)), 30))
    assert {piece.copy for piece in notes[-1][1]()} == {0, 1, 2}


@pytest.mark.parametrize("change", [{"quantity": 2}, {"size": [4, 4, 4]}, {"max_mass": 0}])
def test_too_small_a_fleet_gives_no_plan(change):
    assert not costs_found(problem_of([BAY | change], [CUBE | {"mass": 1}]), 60)


@pytest.mark.parametrize(
    "fields",
    [
        {"goal": "fill"},
        {"containers_used": 4},
        {"containers": [BAY | {"extent_cost": 1}]},
        {"items": [CUBE | {"position_cost": 1}]},
    ],
)
def test_it_leaves_other_goals_alone(fields):
    assert not takes(fleet, problem_of([BAY], [CUBE]).replace(**fields))


@pytest.mark.parametrize(("support", "kept"), [(0, 2), (1, 1)])
def test_a_surplus_piece_takes_along_what_it_supports(support, kept):
    instance = Instance.of(problem_of([BAY], [CUBE, CUBE | {"id": "Base"}], support=support))
    spots = [(1, (0, 0, 0)), (0, (0, 0, 5)), (0, (5, 0, 0))]
    load = Load.of(0, [Piece(item, 0, 0, corner, (5, 5, 5)) for item, corner in spots])
    solution = Solution([], np.array([9, 0]), np.array([1]))
    add_trimmed(instance, solution, load, 1)
    assert solution.waiting.tolist() == [9 - kept, 0]


def test_it_loads_around_a_locked_stack():
    problem = problem_of([BAY], [CUBE | {"quantity": 16}], support=1)
    stack = [Piece(0, 0, 0, (0, 0, z), (5, 5, 5)) for z in (0, 5)]
    locked = [one.replace(locked=True) for one in Instance.of(problem).placements(stack)]
    assert min(costs_found(problem, 40, locked)) == 2
    assert not takes(fleet, problem, locked[1:])
