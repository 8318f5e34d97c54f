"""Fitting out a hall, and selling its stands, in the window."""

import pytest
from PySide6.QtCore import Qt

import layout_studio as ls
from layout_studio.core.drawing import Labels, Role
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.gui.kinds.fair.overlays import escape_layers
from layout_studio.gui.kinds.fair.readout import MixReadout
from layout_studio.gui.kinds.fair.stand_edits import renumbered
from layout_studio.gui.kit.sheet import Sheet
from layout_studio.rendering.lettering import legible
from tests.support import box, case, fair, project_of

TYPES = [{"id": "Small", "size": (3, 3), "share": 0.5}, {"id": "Wide", "size": (3, 6)}]


def row(*fields, **settings):
    """Small stands that face right, side by side from y = 3 upwards."""
    stands = [
        ls.Placement(item=str(n), center=(5, 1.5 + 3 * n), size=(3, 3), type="Small", **own)
        for n, own in enumerate(fields, 1)
    ]
    problem = fair(box(0, 0, 20, 24), stand_types=TYPES, **settings)
    return project_of(problem, ls.Layout(placements=stands))


def select(user, *positions):
    user.document.select(Ref(PLACEMENTS, at) for at in positions)
    user.canvas.setFocus()


def test_a_hall_is_fitted_out_with_the_tools(user):
    user.start("Trade show")
    user.press("R")
    user.type("0,0", "@60,40")
    for key, points in (
        ("E", ["30,0"]),
        ("Shift+E", ["10,1", "59,20"]),
        ("K", ["20,20"]),
        ("D", ["5,35"]),
    ):
        user.press("Esc", key)
        user.type(*points)
    user.press("Esc", "W")
    user.type("30,0", "@0,40")
    user.press("Return")
    problem = user.problem
    assert [(one.id, one.center) for one in problem.exits] == [
        ("Exit 1", (10, 0)),
        ("Exit 2", (60, 20)),
    ]
    column, aisle = problem.zones
    assert column.column and column.shape.bounds == (19.75, 19.75, 20.25, 20.25)
    assert aisle.walkable and aisle.shape == ls.PathShape(points=((30, 0), (30, 40)), width=3)
    assert problem.access.destinations == ((5, 35),) and user.document.analysis.solvable
    user.press("Esc")
    user.drag((10, 0), (14, 3))
    assert user.problem.exits[0].center[1] == 0 and user.problem.exits[0].center[0] > 12


def test_usual_figures_can_be_chosen_and_then_edited(user):
    user.start("Trade show")
    user.set("Usual figures", "United States")
    assert (user.problem.aisle, user.problem.egress.max_dead_end) == (3.048, 6.096)
    user.set("Longest escape", "50")
    assert user.page.properties.editor("Usual figures").control.currentText() == "Own figures"


def test_stands_merge_and_split_into_sizes_on_sale(user):
    user.open(row({}, {"label": "Acme"}, {}, {"status": "sold"}))
    select(user, 0, 2)
    user.press("Ctrl+M")
    assert "rectangle" in user.status
    select(user, 2, 3)
    user.press("Ctrl+M")
    assert "Stand 4 is sold" in user.status
    select(user, 0, 1)
    user.press("Ctrl+M")
    wide = user.placements[0]
    assert (wide.item, wide.label, wide.type, wide.center, wide.locked) == (
        "2",
        "Acme",
        "Wide",
        (5, 6),
        False,
    )
    user.press("Ctrl+Shift+M")
    halves = [(one.item, one.label, one.type, one.center[1]) for one in user.placements[::3]]
    assert halves == [("2", "Acme", "Small", 4.5), ("2a", "", "Small", 7.5)]


def test_a_resized_stand_takes_the_type_of_its_size_or_is_locked(user):
    user.open(row({}))
    select(user, 0)
    user.drag((5, 6), (5, 9))
    assert (user.placements[0].size, user.placements[0].type) == ((3, 6), "Wide")
    user.set("Frontage", "7")
    assert user.placements[0].locked and user.objective == "21"


def test_exhibitors_swap_by_dragging_but_a_sold_stand_stays(user):
    names = [{"id": name} for name in ("Acme", "Birk", "Cato")]
    seats = {"exhibitor": "Acme"}, {"exhibitor": "Birk"}, {"exhibitor": "Cato", "status": "sold"}
    user.open(row(*seats, exhibitors=names))
    centers = [one.center for one in user.placements]
    user.drag(centers[0], centers[1])
    assert [one.exhibitor for one in user.placements] == ["Birk", "Acme", "Cato"]
    assert [one.center for one in user.placements] == centers
    user.drag(centers[2], (12, 12))
    user.press("Del")
    assert user.placements[2].center == centers[2] and "status" in user.status


def test_a_sold_stand_keeps_its_price_when_its_neighbour_goes(user):
    user.open(row({}, {}, side_premium=0.5))
    select(user, 0)
    user.set("Status", "Sold")
    assert user.placements[0].price == 18  # 9 m², with three open sides
    select(user, 1)
    user.press("Del")
    assert user.objective == "18"
    select(user, 0)
    user.set("Status", "Free")
    assert user.placements[0].price is None and user.objective == "22.5"


def test_enter_moves_down_a_column_of_a_table(user):
    user.open(row({}))
    sheet = next(s for s in user.page.findChildren(Sheet) if s.model().index(1, 0).data() == "Wide")
    sheet.setCurrentIndex(sheet.model().index(0, 3))
    for at, price in enumerate(("100", "200")):
        sheet.edit(sheet.currentIndex())
        editor = sheet.indexWidget(sheet.currentIndex())
        user.qtbot.keyClicks(editor, price)
        user.qtbot.keyClick(editor, Qt.Key.Key_Return)
        user.qtbot.waitUntil(lambda at=at: user.problem.stand_types[at].price is not None)
    assert [one.price for one in user.problem.stand_types] == [100, 200]


def test_an_added_stand_is_numbered_in_its_aisle(user):
    user.open(row({}, {}, numbering="letters"))
    user.document.edit("Renumber", *renumbered(user.document.scenario, ()))
    user.press("S")
    user.type("5,10.5")
    assert [one.item for one in user.placements] == ["A1", "A3", "A5"]


def test_deleting_an_exhibitor_frees_the_stand(user):
    user.open(row({"exhibitor": "Acme"}, exhibitors=[{"id": "Acme", "type": "Small"}]))
    user.document.select([Ref("exhibitors", 0)])
    user.canvas.setFocus()
    user.press("Del")
    assert [one.exhibitor for one in user.placements] == [None]


def test_a_stand_added_in_a_gap_lines_up_with_its_row(user):
    user.open(row({}))
    user.press("S")
    user.type("5.8,8.2")
    added = user.placements[1]
    assert (added.center, added.angle, added.type) == ((5, 7.5), 0, "Small")


@pytest.mark.parametrize(
    ("choice", "meanings"), [("Status", ["Free", "Sold"]), ("Sector", ["Food", "Vacant"])]
)
def test_colours_have_a_key_and_leave_the_layout_up_to_date(user, choice, meanings):
    project = row(
        {"exhibitor": "Acme", "status": "sold"},
        {},
        {},
        exhibitors=[{"id": "Acme", "sector": "Food"}],
    )
    user.open(project)
    key = user.page.readouts.findChild(MixReadout)
    assert key.rows[0][1:] == ("Small", "3 (100%)", "of 50%", True)
    user.set("Colour by", choice)
    assert [one[1] for one in key.rows] == meanings
    assert user.problem.fingerprint() == project.scenarios[0].problem.fingerprint()


def test_a_long_name_wraps_and_shortens_and_the_number_stays(user):
    user.open(row({"label": "International Consolidated Widget Works"}))
    drawing = user.document.analysis.drawing
    (labels,) = (one for one in drawing if isinstance(one, Labels) and one.role is Role.ITEM)
    near, middling, far = (legible(labels, scale, 7.5).texts[0] for scale in (60, 16, 4))
    assert near.split() == ["1", "International", "Consolidated", "Widget", "Works"]
    assert middling.startswith("1\nInt") and middling.endswith("…") and far == "1"


def test_the_ways_out_are_drawn_over_the_plan(user):
    scenario = case("hall-cut-corner")
    user.open(ls.Project(scenarios=[scenario]))
    plain = user.picture()
    user.page.workspace.view_actions[2].trigger()
    user.qtbot.waitUntil(lambda: user.picture() != plain, timeout=20_000)
    assert escape_layers(scenario.problem.replace(egress=None), scenario.layout) == []


def test_a_repair_says_who_moved_until_the_next_edit(user):
    zones, exhibitors = [box(3, 3, 7, 6)], [{"id": "Acme", "type": "Small"}]
    user.open(row({"exhibitor": "Acme"}, {}, zones=zones, exhibitors=exhibitors))
    user.window.solving.method.setCurrentText("Repair")
    user.solve()
    account = user.page.readouts.account
    assert "1 of 2 stands stayed. 1 exhibitor moved: Acme from 1 to " in account.text()
    user.press("Ctrl+Z")
    assert account.isHidden()
