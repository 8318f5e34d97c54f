import random
from functools import partial

import numpy as np
import pytest

from layout_studio.kinds.boxes.methods import skyline
from layout_studio.kinds.boxes.problem import BoxesProblem
from tests.kinds.boxes.specialists import run_alone, takes

XY = ["x", "y"]
# They fill a square of 10 exactly, but no straight cut parts them.
PINWHEEL = [(7, 4), (3, 7), (6, 3), (4, 6), (3, 3)]


def plane(containers, items, **fields):
    return BoxesProblem.model_validate(
        {
            "axes": XY,
            "containers": [{"id": f"Sheet {n}", **one} for n, one in enumerate(containers)],
            "items": [{"id": str(n), **one} for n, one in enumerate(items)],
            **fields,
        }
    )


pack = partial(run_alone, skyline, precision=1e-4)


def random_plane(seed):
    rng = random.Random(seed)
    digits = rng.choice([0, 2, 12])
    items = [
        {
            "size": [round(rng.uniform(1, 9), digits) for _ in XY],
            "quantity": rng.choice([0, 1, 1, 7]) if n else 2,
            "turn": rng.choice([[], XY]),
            "value": rng.choice([None, 0, 30]) if n else None,
        }
        for n in range(rng.randint(1, 12))
    ]
    containers, goal = [
        ([{"size": [17.5, 1e6], "extent_cost": [0, 2], "cost": 3}], "place_all"),
        ([{"size": [900, 12], "extent_cost": [0.5, 0]}], "place_all"),
        ([{"size": [14, 19.3]}], "fill"),
        ([{"size": [s, 11], "cost": s + 2, "quantity": 99} for s in (0.5, 9, 20)], "place_all"),
    ][seed % 4]
    return plane(containers, items, goal=goal, clearance=rng.choice([0, 0.25]))


@pytest.mark.parametrize("seed", range(20))
def test_layouts_are_valid_and_priced_as_the_score_does(seed):
    assert pack(random_plane(seed), steps=120).placements


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize(("scale", "clearance"), [(1, 0), (0.013, 0), (0.1, 0.02)])
def test_a_perfect_strip_is_found(axis, scale, clearance):
    items = [
        {"size": [side * scale - clearance for side in size], "quantity": 3} for size in PINWHEEL
    ]
    strip = {"size": [10 * scale - clearance] * 2, "extent_cost": [0, 0]}
    strip["size"][axis], strip["extent_cost"][axis] = 500, 1
    layout = pack(plane([strip], items, clearance=clearance), steps=2000)
    assert layout.objective == pytest.approx(30 * scale - clearance)


def test_thousands_of_pieces_waste_little():
    sizes = np.random.default_rng(0).integers(5, 60, (2000, 2))
    strip = {"size": [700, 1e6], "extent_cost": [0, 1]}
    layout = pack(plane([strip], [{"size": size} for size in sizes.tolist()]), steps=12)
    assert layout.objective < 1.02 * sizes.prod(axis=1).sum() / 700


def test_value_counts_for_more_than_a_close_fit():
    items = [{"size": [10, 5], "quantity": 10**9}, {"size": [3, 3], "quantity": 20, "value": 20}]
    assert pack(plane([{"size": [10, 10]}], items, goal="fill"), steps=100).objective == 180


@pytest.mark.parametrize("copies", [6, 50])
def test_sheets_are_filled_without_waste(copies):
    items = [{"size": size, "quantity": 6} for size in PINWHEEL]
    problem = plane([{"size": [10, 10], "cost": 1, "quantity": copies}], items)
    assert pack(problem, steps=300).objective == 6


def test_pieces_that_span_the_sheet_fit_where_sizes_share_no_unit():
    sizes = [[np.pi, 1], [np.pi / 2, 1], [np.pi / 2, 1], [np.sqrt(2), 1], [np.e / 2, 1]]
    problem = plane([{"size": [np.pi, 3]}], [{"size": size} for size in sizes])
    assert len(pack(problem, steps=50).placements) == 5


def test_the_same_seed_gives_the_same_layout():
    one, other = (pack(random_plane(4), steps=60, seed=5) for _ in range(2))
    assert one.placements == other.placements


@pytest.mark.parametrize(
    ("sheet", "item", "fields"),
    [
        ({"extent_cost": 1}, {}, {}),
        ({"max_mass": 3}, {"mass": 2}, {}),
        ({}, {"position_cost": 1}, {}),
        ({}, {}, {"axes": ["x", "z"], "support": 0.5}),
        ({}, {"max_mass_above": 0}, {"axes": ["x", "z"]}),
        ({}, {}, {"gaps": [{"before": "0", "after": "0", "distance": 1}]}),
        (
            {},
            {},
            {"zones": [{"id": "Z", "container": "Sheet 0", "corner": [0, 0], "size": [1, 1]}]},
        ),
        ({"quantity": 3, "cost": 1}, {}, {"containers_used": 2}),
    ],
)
def test_it_declines_what_it_cannot_honour(sheet, item, fields):
    problem = plane(
        [{"size": [9, 9], **sheet}], [{"size": [2, 3], "quantity": 2, **item}], **fields
    )
    assert not takes(skyline, problem)


def test_sheets_take_every_piece_when_they_choose_from_a_shortlist(monkeypatch):
    monkeypatch.setattr(skyline.many_sheets, "SHORTLIST", 4)
    sizes = np.random.default_rng(0).integers(10, 50, (80, 2))
    sheet = {"size": [100, 100], "cost": 1, "quantity": 80}
    layout = pack(plane([sheet], [{"size": size} for size in sizes.tolist()]), steps=40)
    assert layout.objective <= sizes.prod(axis=1).sum() / 100**2 + 2


def test_an_item_that_cannot_stand_is_left_out():
    items = [{"size": [2, 3], "upright": [True, False, True]}, {"size": [2, 2], "quantity": 9}]
    problem = plane([{"size": [4, 4]}], items, axes=["x", "z"], goal="fill")
    assert pack(problem, steps=10).objective == 16
