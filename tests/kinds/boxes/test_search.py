import numpy as np
import pytest

import layout_studio as ls
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.run import Run
from tests.kinds.boxes.problems import IMPOSSIBLE, random_problem, random_stack
from tests.support import case, expected

XYZ = ["x", "y", "z"]


def search(problem, steps=5, **options):
    return ls.solve(problem, "search", None, steps=steps, **{"threads": 1, **options})


def boxes(axes, room, *items, **fields):
    containers = [{"id": "Bay", "size": room}]
    return BoxesProblem.model_validate(
        {"axes": axes, "containers": containers, "items": items, **fields}
    )


def mixed_load(count, **fields):
    sizes = np.random.default_rng(1).integers(3, 12, (count, 3)).tolist()
    items = [{"id": str(n), "size": size, "turn": XYZ} for n, size in enumerate(sizes)]
    return boxes(XYZ, [4 * count, 24, 24], *items, **fields)


def test_all_cartons_fit_and_that_is_proved():
    layout = search(case("boxes-cartons-27").problem)
    assert (layout.objective, layout.status) == (expected("boxes-cartons-27"), "optimal")


@pytest.mark.parametrize("name", ["containers-13", "oven-1", "oven-2", "strip-12", "plant-11"])
def test_it_comes_near_the_optima_of_the_paper(name):
    layout = search(case(f"boxes-{name}").problem, steps=60)
    assert layout.objective <= 1.15 * expected(f"boxes-{name}")


@pytest.mark.parametrize("seed", range(110))
def test_it_builds_only_valid_layouts_and_prices_them_as_the_score_does(seed, monkeypatch):
    problem, start = random_problem(seed) if seed < 70 else random_stack(seed)
    claims, improves, offer = [], Run.improves, Run.offer

    def note_claim(run, objective):
        claims.append(objective)
        return improves(run, objective)

    def check_offer(run, placements, **how):
        if start is None or placements is not start.placements:
            score = ls.score(problem, ls.Layout(placements=tuple(placements)))
            assert not score.violations
            assert score.objective <= claims[-1] + 1e-6
            if problem.up_axis is None or problem.maximises:
                assert score.objective == pytest.approx(claims[-1])
        return offer(run, placements, **how)

    monkeypatch.setattr(Run, "improves", note_claim)
    monkeypatch.setattr(Run, "offer", check_offer)
    try:
        search(problem, start=start)
    except ls.NoLayoutError:
        assert seed in IMPOSSIBLE
        monkeypatch.undo()
        with pytest.raises(ls.NoLayoutError):
            ls.solve(problem, "cp-sat", None, start=start, threads=1)


def test_the_same_seed_and_steps_give_the_same_layout():
    one, other = (search(case("boxes-plant-11").problem, seed=3) for _ in range(2))
    assert one.placements == other.placements


def test_a_large_load_is_placed_with_support_on_two_threads():
    assert len(search(mixed_load(500, support=0.8), threads=2).placements) == 500


def test_a_stale_start_is_repaired_and_the_rest_stays():
    problem = mixed_load(30)
    start = search(problem, seed=1)
    grown = problem.items[0].replace(size=(13, 13, 13))
    layout = search(problem.replace(items=(grown, *problem.items[1:])), start=start)
    assert len(set(layout.placements) & set(start.placements)) >= 15


def test_a_locked_piece_in_the_air_gets_a_stack_under_it():
    problem = boxes(XYZ, [9, 9, 9], {"id": "Cube", "size": [2, 2, 2], "quantity": 3}, support=1)
    lock = ls.Placement(item="Cube", container="Bay", center=(4, 5, 5), size=(2, 2, 2), locked=True)
    layout = search(problem, start=ls.Layout(placements=(lock,)))
    assert sorted(one.center for one in layout.placements) == [(4, 5, 1), (4, 5, 3), (4, 5, 5)]


def test_an_endless_supply_fills_the_container_exactly():
    item = {"id": "Tile", "size": [0.1, 0.3], "quantity": 10**9}
    assert len(search(boxes(["x", "y"], [0.7, 0.9], item, goal="fill")).placements) == 21


def test_an_unlimited_search_ends_when_it_stagnates(monkeypatch):
    monkeypatch.setattr("layout_studio.kinds.boxes.methods.search.PATIENCE", 5)
    problem = boxes(["x", "y"], [3, 3], {"id": "Square", "size": [2, 2], "quantity": 2})
    with pytest.raises(ls.NoLayoutError):
        search(problem, steps=None)


@pytest.mark.parametrize(("above", "loaded"), [(None, 4), (0, 12)])
@pytest.mark.parametrize("method", ["search", "cp-sat"])
def test_supported_items_stack_only_without_a_clearance_above_them(method, above, loaded):
    cubes = {"id": "Cube", "size": [1, 1, 1], "quantity": 13}
    rules = {"goal": "fill", "support": 1, "clearance": 0.5, "vertical_clearance": above}
    layout = ls.solve(boxes(XYZ, [3, 3, 3], cubes, **rules), method, None, steps=20, threads=1)
    assert len(layout.placements) == loaded
