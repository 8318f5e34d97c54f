"""A repair makes the stored layout valid, and leaves the rest of it alone."""

import math
from functools import cache
from pathlib import Path

import pytest

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.kinds.fair.methods.changes import account_of
from tests.support import box, fair, project_of

CASES = Path(__file__).parents[2] / "cases"


@cache
def hall(name="hall-cut-corner"):
    scenario = ls.load(CASES / f"{name}.layout.json").scenarios[0]
    return scenario.problem, scenario.layout


def moved(problem, name, dx, dy):
    zones = [z.replace(shape=z.shape.moved(dx, dy)) if z.id == name else z for z in problem.zones]
    return problem.replace(zones=zones)


def repaired(problem, start):
    """The layout, the stands that it has lost, and the new ones."""
    layout = ls.solve(problem, "repair", time_limit=None, steps=5, start=start)
    assert ls.score(problem, layout).violations == []
    before, after = set(start.placements), set(layout.placements)
    return layout, before - after, after - before


def with_stands(layout, change):
    return layout.edited(tuple(map(change, layout.placements)))


@pytest.mark.parametrize("shift", [(10, 0), (7, 7), (0, 10)])
def test_only_stands_near_a_moved_stage_change(shift):
    problem, start = hall()
    _, lost, new = repaired(moved(problem, "Stage", *shift), start)
    assert 0 < len(lost) <= 10 and new
    assert max(math.hypot(*stand.center) for stand in lost | new) < 35


def test_rows_close_where_a_zone_was_and_a_name_takes_a_new_stand():
    problem = fair(box(0, 0, 15, 30), zones=[box(9, 3, 12, 12)], numbering="letters")
    start = with_stands(
        ls.solve(problem), lambda s: s.replace(label="Tea" * (s.center == (1.5, 19.5)))
    )
    _, lost, new = repaired(moved(problem, "Zone 1", -9, 15), start)
    assert len(new) == len(lost) == 3
    assert {stand.center[0] for stand in lost} == {1.5}
    assert [stand.label for stand in new if stand.label] == ["Tea"]


def test_a_valid_layout_comes_back_unchanged_and_none_is_refused():
    problem, start = hall()
    assert repaired(problem, start)[0].placements == start.placements
    with pytest.raises(ls.InputError, match="no stored layout"):
        ls.solve(problem, "repair")


@pytest.mark.parametrize(
    ("state", "advice"),
    [
        ({"status": "reserved"}, "reserved, .*: move the zone, or set the stand's status to Free"),
        ({"locked": True}, "locked, .*: move the zone, or unlock the stand"),
        ({"status": "sold", "locked": True}, "sold and locked, .* to Free and unlock it"),
    ],
)
def test_a_fixed_stand_in_the_way_is_named_with_what_frees_it(state, advice):
    problem, start = hall()
    start = with_stands(start, lambda s: s.replace(**state) if s.item == "14" else s)
    with pytest.raises(ls.NoLayoutError, match=rf"Stand 14 overlaps Stage.*is {advice}\.$"):
        repaired(moved(problem, "Stage", 10, 0), start)


def test_a_door_behind_a_wall_row_costs_one_stand():
    problem, start = hall()
    problem = problem.replace(access=problem.access.replace(destinations=[(0, 43)]))
    _, lost, new = repaired(problem, start)
    assert ([stand.item for stand in lost], new) == (["34"], set())


def test_a_way_is_cut_to_the_stands_that_a_zone_shuts_in():
    problem = fair(box(0, 0, 18, 45), access={"passage": 2, "entrances": [(4.5, 0)]})
    stands = [
        ls.Placement(item=f"{x}-{y}", center=(x + 1.5, y + 1.5), size=(3, 3), angle=angle)
        for x, angle in ((0, 0), (6, 180), (9, 0), (15, 180))
        for y in range(3, 45, 3)
    ]
    problem = problem.replace(zones=[{"id": "Kiosk", "shape": box(12, 4, 15, 5)}])
    start = ls.Layout(placements=[s.replace(item=str(n)) for n, s in enumerate(stands, 1)])
    assert len(ls.score(problem, start).violations) > 25
    assert repaired(problem, start)[0].objective >= len(stands) - 4


def test_room_is_made_for_orders_and_displaced_exhibitors_are_seated_again():
    problem, _ = hall("hall-exhibitors")
    start, _, new = repaired(problem, hall()[1])  # Its two islands are too close together.
    assert sum(stand.type == "Island" for stand in new) >= 2
    _, lost, _ = repaired(moved(problem, "Stage", 7, 7), start)
    assert any(stand.exhibitor for stand in lost)
    assert len(lost) <= 0.15 * len(start.placements)


def test_shares_are_restored():
    problem, start = hall()
    shares = {"3 x 3": 0.52, "3 x 6": 0.38}
    types = [one.replace(share=shares.get(one.id, one.share)) for one in problem.stand_types]
    _, lost, new = repaired(problem.replace(stand_types=types), start)
    assert 0 < len(lost) < 20
    assert any(stand.type == "3 x 6" for stand in new)


def test_a_plan_with_nothing_to_keep_is_laid_anew():
    problem = fair(box(0, 0, 20, 20))
    larger = problem.replace(stand={"depth": 4, "frontage": 4})
    assert repaired(larger, ls.solve(problem))[0].objective == ls.solve(larger).objective


def test_a_new_direction_is_no_reason_to_change_a_valid_layout():
    problem = fair(box(0, 0, 6, 30))
    start = ls.solve(problem)
    assert repaired(problem.replace(angle=90), start)[0].placements == start.placements


def test_the_last_resort_lays_only_a_neighbourhood_anew(monkeypatch):
    monkeypatch.setattr("layout_studio.kinds.fair.methods.repair.Mending.mend", lambda _: False)
    problem = fair(box(0, 0, 60, 30), zones=[box(0, 0, 3, 3)])
    start = ls.solve(problem)
    layout, lost, new = repaired(moved(problem, "Zone 1", 0, 6), start)
    assert len(layout.placements) == len(start.placements) and not layout.locked
    assert max(stand.center[0] for stand in lost | new) < 15


def capped_blocks(**egress):
    """Two blocks that end in a stand across them, and a stage that has moved onto two islands."""
    rows = [
        ((x + shift, y), (3, 3), angle, "Small")
        for x in (6, 15)
        for shift, angle in ((-1.5, 180), (1.5, 0))
        for y in (4.5, 7.5)
    ]
    caps = [((x, 10.5), (3, 6), 90, "Wide") for x in (6, 15)]
    islands = [((x, 30), (6, 6), 270, "Large") for x in (6, 15)]
    sizes = {"Small": (3, 3), "Wide": (3, 6), "Large": (6, 6)}
    problem = fair(
        box(0, 0, 21, 36),
        zones=[{"id": "Stage", "shape": box(3, 24, 18, 33)}],
        access={"passage": 2, "entrances": [(10.5, 0)]},
        stand_types=[{"id": name, "size": size, "price": 100} for name, size in sizes.items()],
        egress=egress or None,
    )
    stands = [
        ls.Placement(item=str(number), center=center, size=size, angle=angle, type=kind)
        for number, (center, size, angle, kind) in enumerate(rows + caps + islands, 1)
    ]
    return problem, ls.Layout(placements=stands)


def test_freed_ground_beyond_the_ends_of_blocks_is_filled_in_line_with_them():
    _, lost, new = repaired(*capped_blocks())
    assert {stand.type for stand in lost} == {"Large"}
    assert all(stand.angle in (0, 180) for stand in new)
    assert {stand.center for stand in new} == {
        (x, y) for x in (4.5, 7.5, 13.5, 16.5) for y in (16.5, 19.5)
    }


def test_ground_too_far_from_an_exit_goes_to_the_stand_behind_it():
    problem, start = capped_blocks(
        exits=[{"id": "Door", "center": (10.5, 0), "width": 3}], max_travel=21
    )
    prices = {"Small": 100, "Wide": 300, "Large": 250}
    problem = problem.replace(
        stand_types=[t.replace(price=prices[t.id]) for t in problem.stand_types]
    )
    _, _, new = repaired(problem, start)
    assert {(stand.center, stand.size, stand.angle) for stand in new} == {
        ((6, 18), (6, 6), 0),
        ((15, 18), (6, 6), 180),
    }


def test_the_account_names_the_first_exhibitors_who_moved():
    def plan(names):
        stands = [
            ls.Placement(item=f"A{at}", center=(0, 3 * at), size=(3, 3), exhibitor=name)
            for at, name in enumerate(names, 1)
        ]
        return ls.Layout(placements=stands)

    assert account_of(plan("PQ"), plan("PQ")) == "2 of 2 stands stayed. No exhibitor moved."
    text = account_of(plan("PQRSTUVWX"), plan("PXQRSTUVW"))
    assert text.startswith("9 of 9 stands stayed. 8 exhibitors moved: X from A9 to A2, Q from A2")
    assert text.endswith("T from A5 to A6 and 3 more.")


def test_the_command_line_says_who_moved(tmp_path, capsys):
    problem, start = capped_blocks()
    problem = problem.replace(exhibitors=[{"id": "Acme", "type": "Large"}])
    start = with_stands(start, lambda s: s.replace(exhibitor="Acme") if s.item == "11" else s)
    ls.save(project_of(problem, start), path := tmp_path / "show.layout.json")
    assert main(["solve", str(path), "--method", "repair"]) == 0
    said = capsys.readouterr().out
    stands = ls.load(path).scenarios[0].layout.placements
    number = next(stand.item for stand in stands if stand.exhibitor)
    assert f"10 of 12 stands stayed. 1 exhibitor moved: Acme from 11 to {number}." in said


@pytest.mark.parametrize("scheme", ["rows", "letters", "hundreds"])
@pytest.mark.parametrize("widened", [False, True])
def test_the_number_of_a_lost_stand_is_not_used_again(scheme, widened, monkeypatch):
    if widened:
        monkeypatch.setattr("layout_studio.kinds.fair.methods.repair.Mending.mend", lambda _: False)
    problem = fair(box(0, 0, 15, 30), zones=[box(0, 3, 3, 12)], numbering=scheme)
    start = ls.solve(problem)
    _, lost, new = repaired(moved(problem, "Zone 1", 0, 15), start)
    assert lost and new
    assert {stand.item for stand in new}.isdisjoint(stand.item for stand in start.placements)
