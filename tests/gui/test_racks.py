import pytest

from layout_studio.gui.kinds.racks.plan_view import plans_of
from layout_studio.gui.kinds.racks.readout import BalanceReadout


@pytest.fixture
def user(user):
    user.start("Balanced module")
    user.set("Rack heights", "0; 0.5")
    user.paste_into(
        "Objects", "Tank\t30\tCylinder\t0.3\t\t\t0.4\nRadio\t10\tBox\t\t0.4\t0.2\t0.2\n"
    )
    user.press("F")
    return user


def test_objects_are_drawn_and_balanced(user):
    user.press("S")
    user.type("0.5,0", "0.1")
    user.press("P")
    user.type("-0.6,0", "@0.3,0", "@0,0.3", "-0.6,0")
    user.press("Shift+C")
    user.type("0,0", "0.1")
    assert [item.shape.type for item in user.problem.items] == [
        "cylinder",
        "cuboid",
        "sphere",
        "prism",
    ]
    user.solve(seconds=2)
    assert (user.objective, user.problems) == ("0 m", ["No problems."])


def test_dragging_places_an_object_and_sends_it_to_another_rack(user):
    plans = plans_of(user.document.scenario)
    user.drag(plans.waiting()[0], (0.5, 0))
    assert user.placements[0].center == pytest.approx((0.5, 0, 0.2), abs=0.11)
    user.grab((0.5, 0))
    user.move((plans.origins[1][0] - 0.5, 0))
    readout = user.page.readouts.findChild(BalanceReadout)
    assert readout.bulls_eye.offset == pytest.approx((-0.5, 0, 0), abs=0.11)
    assert (readout.masses.text(), user.placements[0].center[2]) == ("By rack: 0; 30 kg", 0.7)
    user.press("Esc")


def test_a_rack_is_dragged_in_the_side_view_with_what_stands_on_it(user):
    plans = plans_of(user.document.scenario)
    user.drag(plans.waiting()[1], plans.origins[1])
    user.press("Esc")
    user.canvas_index = 1
    user.drag((-1, 0.5), (-1, 0.7))
    assert (user.problem.racks, user.placements[0].center[2]) == ((0, 0.7), 0.8)
    user.press("K")
    user.click((0.5, 0.3))
    assert (len(user.problem.racks), user.placements[0].rack) == (3, 2)


def test_the_container_takes_another_shape(user):
    user.set("Shape", "Cone")
    user.set("Top radius", "0.7")
    user.set("Jz", "12")
    assert (user.problem.container.top_radius, user.problem.inertia.axial) == (
        0.7,
        (None, None, 12),
    )


def test_objects_are_resized_about_their_centres(user):
    user.press("C")
    user.type("0,0", "0.5")
    user.press("V")
    user.drag((0.5, 0), (0.8, 0))
    assert user.problem.items[2].shape.radius == pytest.approx(0.8, abs=0.06)
    user.press("Del", "R")
    user.type("-0.5,-0.3", "@1,0.6")
    user.set("Angle", "90")
    user.press("V")
    user.drag((0.3, 0), (0.6, 0))
    box = user.problem.items[2].shape
    assert (box.length, box.width) == pytest.approx((1, 1.2), abs=0.11)
