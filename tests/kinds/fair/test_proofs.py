"""No bound is beaten within its scope, and none is given where the grid loses room."""

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.shapes import Circle, Polygon
from tests.support import box, case, fair, fault

SEEDS = range(20)


@pytest.mark.parametrize("fresh", [False, True])
@pytest.mark.parametrize("method", ["auto", "lp"])
@pytest.mark.parametrize("name", ["fair-lock-false-proof", "fair-hand-layout"])
def test_a_finer_cell_finds_the_stand_that_rounding_loses(name, method, fresh):
    scenario = fault(name)
    layout = ls.solve(scenario.problem, method, start=scenario.layout, fresh=fresh)
    assert (layout.objective, layout.bound, layout.status) == (2, 2, "optimal")


@pytest.mark.parametrize(
    "changes",
    [
        {"stand": {"depth": 3, "frontage": 2.5001}},
        {"stand": {"depth": 2.5001, "frontage": 3}},
        {"aisle": 2.5001},
        {"cross_aisles": {"every": 2, "width": 0.5001}},
    ],
)
def test_sizes_that_no_affordable_cell_divides_prove_nothing(changes):
    layout = ls.solve(fair(box(0, 0, 20, 20), cell=1, **changes))
    assert (layout.status, layout.bound) == ("feasible", None)


@pytest.mark.parametrize(("y", "stands", "bound"), [(4.5, 3, 3), (4.75, 3, 3), (4.5001, 2, None)])
def test_a_lock_must_lie_on_a_grid_for_a_proof(y, stands, bound):
    lock = Placement(item="1", center=(1.5, y), size=(3, 3), locked=True)
    layout = ls.solve(fair(box(0, 0, 3, 9.5), cell=1), start=Layout(placements=[lock]))
    assert (layout.objective, layout.bound) == (stands, bound)


def test_a_stand_that_touches_a_circle_counts_towards_the_bound():
    problem = fair(box(0, 0, 3, 3), zones=[Circle(center=(6, 7), radius=5)], cell=1)
    problem = problem.replace(areas=[*problem.areas, {"id": "Other", "shape": box(-9, 0, -6, 3)}])
    stands = [Placement(item=str(x), center=(x, 1.5), size=(3, 3)) for x in (1.5, -7.5)]
    assert ls.score(problem, Layout(placements=stands)).violations == []
    assert ls.solve(problem).bound == 2


def test_the_scope_names_the_direction_and_the_grid():
    scope = case("fair-seafront").problem.proof_scope
    assert scope == "for full-length strips at 0° on a grid of 0.05 m"


def random_site(rng, scale=1.0):
    """Lengths are tenths, so that stands often fit exactly."""

    def length(*choices):
        return float(rng.choice(choices)) * scale

    def place():
        return tuple((rng.integers(0, 24, 2) / 2 * scale).tolist())

    width, height, slope = length(7, 9.5, 12, 14.3), length(6, 7.5, 10, 11.1), length(0, 0, 3)
    zones = [
        {"shape": Circle(center=place(), radius=length(0.5, 2.5)), "clearance": length(0, 0.5)},
        {"shape": box(0, 0, length(0.5, 2), length(1, 3)).moved(*place())},
    ]
    rules = [None, None, {"every": 2, "width": length(0.5, 1, 1.3)}]
    return fair(
        Polygon(points=[(0, 0), (width, 0), (width, height), (0, height + slope)]),
        zones=zones[rng.integers(3) :],
        stand={"depth": length(1, 1.5, 2, 2.2), "frontage": length(1, 2, 2.5)},
        aisle=length(0, 1, 1.5, 2),
        cell=length(0.5, 1),
        strips=str(rng.choice(["single", "double"])),
        cross_aisles=rules[rng.integers(3)],
    )


def by_hand(problem, rng):
    """Strips from a random column on, each row filled upwards wherever the score allows."""
    depth, frontage, cell = problem.stand.depth, problem.stand.frontage, problem.cell
    stands, x = [], cell * rng.integers(2)
    while x + depth <= 14.3:
        double = problem.strips == "double" and rng.random() < 0.8
        for angle in (180, 0) if double else (int(rng.choice([0, 180])),):
            y = 0.0
            while y + frontage <= 14.1:
                center = float(x + depth / 2), y + frontage / 2
                size = depth, frontage
                stand = Placement(item=str(len(stands) + 1), center=center, size=size, angle=angle)
                if ls.score(problem, Layout(placements=[*stands[-3:], stand])).violations:
                    y = (y + 1e-9) // cell * cell + cell
                else:
                    stands.append(stand)
                    y += frontage
            x += depth
        x += problem.aisle
    return stands


@pytest.mark.parametrize("seed", SEEDS)
def test_no_strips_laid_by_hand_beat_the_bound(seed):
    rng = np.random.default_rng(seed)
    problem = random_site(rng)
    stands = by_hand(problem, rng)
    assert ls.score(problem, Layout(placements=stands)).violations == []
    for share in (0, 0.2):
        start = Layout(placements=[s.replace(locked=bool(rng.random() < share)) for s in stands])
        assert ls.solve(problem, start=start, fresh=True).bound >= len(stands)
        assert ls.solve(problem, start=start).objective >= len(stands)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_unit_of_length_changes_no_count_and_no_claim(seed):
    def claims(scale):
        problem = random_site(np.random.default_rng(seed), scale).replace(
            angle=[0, 90, 17][seed % 3]
        )
        free = ls.solve(problem)
        start = Layout(placements=[s.replace(locked=True) for s in free.placements[::5]])
        return [
            (one.objective, one.bound, one.status) for one in (free, ls.solve(problem, start=start))
        ]

    assert claims(1000) == claims(0.001) == claims(1 / 0.3048) == claims(1)
