"""A hall and its orders come in from files, and go out as lists."""

from pathlib import Path

import pytest

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.kinds.fair.drawing.tables import tables
from layout_studio.kinds.fair.problem.numbering import numbered
from tests.support import box, case, fair, project_of

JOBS = Path(__file__).parents[2] / "jobs"


@pytest.fixture
def imported(tmp_path):
    path = tmp_path / "show.layout.json"
    ls.save(ls.Project.blank("fair"), path)

    def run(file, role, *options, status=0):
        if isinstance(file, str):
            (tmp_path / "list.csv").write_text(file, "utf-8")
            file = tmp_path / "list.csv"
        assert main(["import", str(file), str(path), "--as", role, *options]) == status
        return ls.load(path).scenarios[0].problem

    return run


def test_a_drawing_gives_columns_and_exits_in_the_walls(imported):
    for role, layer in (("areas", "A-WALL"), ("columns", "A-COLS"), ("exits", "A-DOOR-EXIT")):
        problem = imported(JOBS / "hall.dxf", role, "--layer", layer)
    assert [zone.column for zone in problem.zones] == [True] * 27
    doors = [(one.center, one.width) for one in problem.exits]
    assert len(doors) == 7 and doors[0] == ((0, 17.5), 3) and doors[-1] == ((90, 33), 6)
    assert [one.id for one in problem.exits] == [
        *(f"Exit {n}" for n in range(1, 7)),
        "Loading door",
    ]
    rooms = imported(JOBS / "hall.dxf", "zones", "--layer", "A-ROOMS").zones[27:]
    assert [one.id for one in rooms] == ["WC West", "WC East", "Cafe"]


def test_an_order_list_brings_its_types_and_rules(imported):
    problem = imported(JOBS / "exhibitors.xlsx", "exhibitors")
    assert sorted(one.size for one in problem.stand_types) == [(3, 3), (3, 6), (6, 6), (6, 9)]
    assert len(problem.exhibitors) == 60
    assert problem.exhibitors[0] == ls.fair.Exhibitor(
        id="Company 1 GmbH", type="3 x 3", sector="Food"
    )
    assert problem.spacing == (
        ls.fair.Spacing(source="Company 1 GmbH", target="Company 2 GmbH", least=6),
    )


@pytest.mark.parametrize("size", ["3x6", "6 × 3 m", "300 x 600 cm"])
def test_an_order_finds_the_type_of_its_size(imported, size):
    imported(
        "Type;Size;Price;Share;Sides\nRow;3x6;5200;60%;1\nCorner;3x6;6000;40;corner\n",
        "stand_types",
    )
    orders = "Aussteller;Size;Standart;Not next to\n"
    orders += f"Acme, Inc.;{size};Eckstand;-\nBirk;;Corner;acme inc\n"
    problem = imported(orders, "exhibitors")
    assert [(one.price, one.share) for one in problem.stand_types] == [(5200, 0.6), (6000, 0.4)]
    assert [(one.type, one.open_sides) for one in problem.exhibitors] == [("Row", 2), ("Corner", 1)]
    assert problem.spacing[0].ends == {"Acme, Inc.", "Birk"}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (
            "Company,Size,Not next to\nAcme,3x3,Nobody\n",
            'Row 2: there is no exhibitor or zone "Nobody"',
        ),
        ("Company,Type\nAcme,Premium\n", 'Row 2: there is no stand type "Premium"'),
        ("Company,Width\nAcme,3\n", "needs two sides"),
    ],
)
def test_a_bad_order_is_named(imported, capsys, table, cause):
    assert imported(table, "exhibitors", status=2).exhibitors == ()
    assert cause in capsys.readouterr().err


def test_the_lists_add_up_to_the_revenue_and_index_the_exhibitors():
    scenario = case("hall-cut-corner")
    problem = scenario.problem.replace(exhibitors=[{"id": f"Firm {n}"} for n in (10, 9, 11)])
    first, second, *rest = scenario.layout.placements
    seated = first.replace(exhibitor="Firm 10", status="sold"), second.replace(exhibitor="Firm 9")
    stands, index, types = tables(problem, ls.Layout(placements=(*seated, *rest)))
    listed = [dict(zip(stands.headers, cells, strict=True)) for cells in stands.rows]
    revenue = ls.score(scenario.problem, scenario.layout).objective
    assert sum(one["Price"] for one in listed) == pytest.approx(revenue)
    assert sum(cells[-1] for cells in types.rows) == pytest.approx(revenue)
    wanted = {
        "Type": "Island",
        "Area (m²)": 54,
        "Open sides": 4,
        "Status": "sold",
        "Exhibitor": "Firm 10",
    }
    assert wanted.items() <= listed[0].items()
    assert [cells[:2] for cells in index.rows] == [
        ("Firm 9", "2"),
        ("Firm 10", "1"),
        ("Firm 11", "none"),
    ]


@pytest.mark.parametrize("ending", [".pdf", ".dxf", ".svg", ".xlsx"])
def test_a_hall_is_exported(tmp_path, ending):
    scenario = case("hall-cut-corner")
    assert ls.export(project_of(scenario.problem, scenario.layout), tmp_path / f"a{ending}") == []


@pytest.mark.parametrize(
    ("scheme", "numbers"),
    [
        ("rows", "1 2 4 3 5 6"),
        ("letters", "A1 A3 A2 A4 B1 B3"),
        ("hundreds", "101 103 102 104 201 203"),
    ],
)
def test_numbers_follow_the_aisles(scheme, numbers):
    problem = fair(box(0, 0, 20, 6), numbering=scheme)
    stands = [
        ls.Placement(item="x", center=(x, y), size=(3, 3), angle=angle)
        for x, angle in ((1.5, 0), (7.5, 180), (10.5, 0))
        for y in (1.5, 4.5)
    ]
    assert [one.item for one in numbered(problem, stands)] == numbers.split()
    stands[-1] = stands[-1].replace(item=numbers.split()[0], status="sold")
    kept = [one.item for one in numbered(problem, stands)]
    assert kept[-1] == numbers.split()[0] and len(set(kept)) == 6


def test_a_row_along_an_end_wall_is_an_aisle_of_its_own():
    problem = fair(box(0, 0, 20, 30), numbering="letters")
    rows = [((x, y), angle) for x, angle in ((1.5, 0), (10.5, 0)) for y in (1.5, 4.5, 7.5)]
    wall = [((x, 28.5), -90) for x in (4.5, 7.5, 10.5)]
    stands = [ls.Placement(item="x", center=at, size=(3, 3), angle=a) for at, a in rows + wall]
    assert [one.item for one in numbered(problem, stands)[6:]] == ["C2", "C4", "C6"]
