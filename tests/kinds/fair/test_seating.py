"""Exhibitors get the stands that they ordered, by sector, and keep them."""

import itertools

import numpy as np
import pytest

import layout_studio as ls
from layout_studio.core.checkpoint import carry_on
from layout_studio.kinds.fair.methods.numbering import carry_over
from layout_studio.kinds.fair.methods.seating import seated, with_exhibitors
from layout_studio.kinds.fair.problem.numbering import numbered
from layout_studio.kinds.judge import Judge
from layout_studio.solving.run import Options, Run
from tests.support import box, fair, messages

TYPES = [{"id": "A", "size": (3, 3)}, {"id": "B", "size": (3, 3)}]


def rows(count, length, **fields):
    return [
        ls.Placement(
            item=f"{x * length + y + 1}", center=(6 * x + 1.5, 3 * y + 1.5), size=(3, 3), **fields
        )
        for x in range(count)
        for y in range(length)
    ]


def site(*exhibitors, **fields):
    entries = [{"id": one} if isinstance(one, str) else one for one in exhibitors]
    return fair(box(0, 0, 60, 60), exhibitors=entries, **fields)


def seat(problem, stands, earlier=(), sides=None):
    return with_exhibitors(problem, stands, sides or [1] * len(stands), earlier)


def holders(stands):
    return [stand.exhibitor for stand in stands]


def test_each_sector_gets_a_quarter_of_a_full_hall():
    problem = site(*({"id": f"E{n}", "sector": "abcd"[n % 4]} for n in range(72)))
    stands = seat(problem, rows(6, 12))
    for sector in range(4):
        own = [stand.center for stand in stands if int(stand.exhibitor[1:]) % 4 == sector]
        assert (len(own), *np.ptp(own, axis=0)) == (18, 12, 15)


def test_scarce_stands_go_to_those_who_need_them():
    problem = site(
        "Any", {"id": "Plain", "type": "A"}, {"id": "Corner", "open_sides": 2}, stand_types=TYPES
    )
    stands = [s.replace(type=kind) for s, kind in zip(rows(1, 3), "AAB", strict=True)]
    assert holders(seat(problem, stands, sides=[2, 1, 1])) == ["Corner", "Plain", "Any"]


def test_fixed_stands_are_not_given_away_and_the_rest_stay_or_move_next_door():
    problem, earlier = site("Sold", "Stays", "Moves"), rows(2, 6)
    earlier[0] = earlier[0].replace(status="sold", exhibitor="Sold")
    earlier[3] = earlier[3].replace(exhibitor="Stays")
    earlier[10] = earlier[10].replace(status="reserved")
    earlier[11] = earlier[11].replace(exhibitor="Moves")
    stands = [stand if stand.fixed else stand.replace(exhibitor=None) for stand in earlier[:11]]
    names = holders(seat(problem, stands, earlier))
    assert (names[0], names[3], names[10]) == ("Sold", "Stays", None)
    assert names.index("Moves") in (5, 9)


def test_spacing_is_met_whenever_it_can_be():
    rng, stands, verdicts = np.random.default_rng(0), rows(1, 5), []
    for _ in range(25):
        ends = rng.permutation([*itertools.combinations("abcd", 2), ("a", "Zone 1")])[:6].tolist()
        spacing = [
            {"from": one, "to": other, rng.choice(["least", "most"]): 3 * int(rng.integers(1, 3))}
            for one, other in ends
        ]
        problem = site(*"abcd", zones=[box(0, 15, 3, 18)], spacing=spacing)
        possible = any(
            all(
                rule.least
                <= 3 * abs(at[rule.source] - at[rule.target]) - 3
                <= (99 if rule.most is None else rule.most)
                for rule in problem.spacing
            )
            for places in itertools.permutations(range(5), 4)
            for at in [dict(zip("abcd", places, strict=True)) | {"Zone 1": 5}]
        )
        verdicts.append(possible)
        if possible:
            assert messages(problem, *seat(problem, stands)) == []
        else:
            with pytest.raises(ls.NoLayoutError, match="cannot be at"):
                seat(problem, stands)
    assert 3 <= sum(verdicts) <= 22


@pytest.mark.parametrize(
    ("changes", "blame"),
    [
        ({"spacing": [{"from": "a", "to": "b", "least": 40}]}, "a cannot be at least 40 m from b"),
        ({"exhibitors": [{"id": "a", "type": "B"}]}, 'no stand of the type "B" is left for a'),
        (
            {"exhibitors": [{"id": "b", "open_sides": 2}]},
            "no stand with 2 open sides is left for b",
        ),
    ],
)
def test_a_failure_names_its_cause(changes, blame):
    problem = site("a", "b", stand_types=TYPES).replace(**changes)
    run = Run(problem, Judge(problem), Options())
    assert seated(problem, rows(1, 4, type="A"), [1] * 4, run) is None
    assert run.last_refusal == blame


@pytest.mark.parametrize(("scheme", "added"), [("letters", "B7"), ("hundreds", "207")])
def test_a_new_stand_continues_the_numbers_of_its_aisle(scheme, added):
    problem = site(numbering=scheme)
    earlier = ls.Layout(placements=numbered(problem, rows(3, 3)))
    offered = numbered(problem, rows(3, 4)[4:11])  # The first aisle is gone.
    numbers = [stand.item for stand in carry_over(problem, earlier, offered, carry_on)]
    old = [stand.item for stand in earlier.placements]
    assert numbers == [*old[3:6], added, *old[6:]]


@pytest.mark.parametrize("method", ["auto", "lp"])
def test_strips_use_the_scheme_and_keep_a_sold_stand(method):
    problem = fair(box(0, 0, 15, 15), numbering="letters")
    start = ls.solve(problem, method)
    assert list(start.placements) == numbered(problem, start.placements)
    turned = problem.replace(angle=90)
    assert ls.solve(turned, method, start=start).placements == ls.solve(turned, method).placements
    sold = start.placements[7].replace(status="sold")
    assert ls.solve(turned, method, start=ls.Layout(placements=[sold])).locked == (sold,)


def test_a_name_moves_to_a_stand_of_its_type_or_with_its_exhibitor():
    problem = site("Acme", stand_types=TYPES)
    stands = [s.replace(type=kind) for s, kind in zip(rows(1, 5), "BAABA", strict=True)]
    earlier = ls.Layout(placements=[stands[0].replace(label="Tea"), *stands[1:]])
    assert [s.label for s in carry_over(problem, earlier, stands[1:], carry_on)] == [
        "",
        "",
        "Tea",
        "",
    ]
    earlier = ls.Layout(placements=[stands[0].replace(item="X1", exhibitor="Acme"), *stands[1:]])
    offered = [*stands[1:4], stands[4].replace(exhibitor="Acme")]
    assert [s.item for s in carry_over(problem, earlier, offered, carry_on)] == [
        "2",
        "3",
        "4",
        "X1",
    ]
