"""A hall on paper: its plan, and the sheets for a fire marshal."""

import openpyxl
import pytest
import shapely
from pypdf import PdfReader

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.core.drawing import Labels, Role
from layout_studio.kinds.fair import FAIR
from layout_studio.rendering.lettering import legible
from tests.files.test_pdf import pages_of, text_of
from tests.support import box, case, fair, project_of

DISCLAIMER = "These figures help planning, and do not show compliance with any code."


def stand(number, x=10, y=10, **more):
    return ls.Placement(item=number, center=(x, y), size=(3, 3), **more)


def hall(**limits):
    exits = [
        {"id": "West <b>", "center": (0, 20), "width": 3},
        {"id": "The loading door", "center": (90, 20), "width": 6},
    ]
    return fair(
        box(0, 0, 90, 55),
        aisle=3,
        access={"passage": 2.5, "entrances": [(0, 20)]},
        egress={"exits": exits, **limits},
    )


def stand_labels(problem, *stands):
    drawing = FAIR.draw(problem, ls.Layout(placements=stands))
    return next(one for one in drawing if isinstance(one, Labels) and one.role is Role.ITEM)


def test_a_hall_fills_its_sheet_and_has_sheets_of_its_ways_out():
    problem = hall(max_travel=30, people=2000, width_per_person=0.006)
    layout = ls.Layout(placements=[stand("A1"), stand("A2", 45, 45)])
    plan, routes, limits, _ = map(text_of, pages_of(project_of(problem, layout)))
    for sheet in (plan, routes):
        assert "Scale 1:300" in sheet and "The loading door (6 m)" in sheet
    for words in ("Ways out", "Escape routes", "Too long", DISCLAIMER):
        assert words in routes and words not in plan
    for words in (
        "Aisle 3 m",
        "Passage at least 2.5 m",
        "Longest escape at most 30 m",
        "Longest dead end no limit",
        "People 2,000",
        "Exit width 12 m needed 9 m available",
        "West <b> 3 yes",
        DISCLAIMER,
    ):
        assert words in limits


def test_a_dead_end_is_shaded():
    egress = {"exits": [{"id": "Door", "center": (0, 3), "width": 2}]}
    access = {"passage": 2, "entrances": [(0, 3)]}
    problem = fair(box(0, 0, 30, 6), aisle=3, access=access, egress=egress)
    (sheet,) = FAIR.appendices(problem, ls.Layout(placements=[stand("1", 20, 1.5, angle=90)]))
    assert "Dead ends" in {mark.layer for mark in sheet.view.drawing}


def test_without_exits_or_stands_there_is_no_such_sheet():
    scenario = case("hall-cut-corner")
    assert FAIR.appendices(scenario.problem.replace(egress=None), scenario.layout) == []
    assert FAIR.appendices(scenario.problem, ls.Layout()) == []


@pytest.mark.parametrize("at", [(10, 10), (10.4, 10.6), (8.5, 10), (11.5, 8.5)])
def test_a_number_keeps_clear_of_a_column(at):
    column = shapely.Point(at).buffer(0.3).envelope
    zone = {"id": "Column", "shape": box(*column.bounds), "column": True}
    labels = stand_labels(hall().replace(zones=[zone]), stand("G16"))
    room = shapely.box(*labels.bounds)
    assert room.intersection(column).area < 1e-9 and room.area > 3.5
    assert shapely.box(8.5, 8.5, 11.5, 11.5).buffer(1e-9).contains(room)


def test_a_name_is_dropped_before_it_says_nothing():
    labels = stand_labels(hall(), stand("B8", label="Consolidated Widget Works"))
    forms = {legible(labels, scale, 6).texts[0] for scale in range(2, 60)}
    assert sorted(forms, key=len)[:2] == ["B8", "B8\nConsolid…"]


def test_the_stands_are_listed_by_number():
    numbers = ["B10", "C1", "B9", "103", "B8", "20"]
    stands = [stand(number, 10 + 3 * at) for at, number in enumerate(numbers)]
    rows = FAIR.tables(hall(), ls.Layout(placements=stands))[0].rows
    assert [row[0] for row in rows] == ["20", "103", "B8", "B9", "B10", "C1"]
    assert all(row[1] == 10 + 3 * numbers.index(row[0]) for row in rows)


def words_in(path):
    if path.suffix == ".pdf":
        return text_of(*PdfReader(path).pages)
    if path.suffix == ".xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    return path.read_text("utf-8")


@pytest.mark.parametrize("ending", [".pdf", ".xlsx", ".csv", ".svg"])
@pytest.mark.parametrize("flags", [[], ["--no-prices"]])
def test_prices_can_be_left_out(tmp_path, ending, flags):
    scenario, saved, out = (
        case("hall-cut-corner"),
        tmp_path / "a.layout.json",
        tmp_path / f"a{ending}",
    )
    ls.save(project_of(scenario.problem.replace(colouring="price"), scenario.layout), saved)
    assert main(["export", str(saved), str(out), *flags]) == 0
    words = words_in(out)
    assert "Stand" in words
    assert ("Price" in words or "Revenue" in words) == (not flags)
    if ending == ".pdf":
        assert ("Island" in words.partition("Key figures")[0]) == bool(flags)  # In the legend
