import pytest

import layout_studio as ls
from layout_studio.core.geometry import turned
from layout_studio.core.shapes import Circle
from tests.support import box, fair, messages

SITE = fair(
    box(0, 0, 30, 30),
    zones=[
        {"id": "Kiosk", "shape": box(20, 20, 24, 24), "clearance": 1},
        {"id": "Palm", "shape": Circle(center=(5, 25), radius=1)},
    ],
)


def stand(number, x, y, angle=0, size=(3, 3)):
    return ls.Placement(item=str(number), center=(x, y), size=size, angle=angle)


@pytest.mark.parametrize(
    ("stands", "faults"),
    [
        ([stand(1, 5, 5, 180), stand(2, 8, 5), stand(3, 14, 5, 180), stand(4, 8, 8)], []),
        ([stand(1, 1, 5)], ["Stand 1 sticks out of the exhibition area"]),
        ([stand(1, 5, 5), stand(2, 5, 7.6)], ["Stand 1 overlaps stand 2 by 0.4 m"]),
        ([stand(1, 5, 5), stand(2, 10, 5)], ["Stand 2 is 1 m into the aisle in front of stand 1"]),
        ([stand(1, 18, 22)], ["Stand 1 is 0.5 m from Kiosk, which needs 1 m clear"]),
        ([stand(1, 19, 22)], ["Stand 1 overlaps Kiosk by 0.5 m"]),
        ([stand(1, 7.25, 25)], ["Stand 1 overlaps Palm by 0.25 m"]),
        ([stand(1, 5, 5, size=(2, 3))], ["Stand 1 is 2 m by 3 m, not 3 m by 3 m"]),
        ([stand(1, 5, 5), stand(1, 5, 15)], ["2 stands have the number 1"]),
    ],
)
def test_violations_in_words(stands, faults):
    assert messages(SITE, *stands) == faults


def test_single_rows_need_an_aisle_behind_too():
    stands = stand(1, 5, 5, 180), stand(2, 8, 5)
    assert "aisle behind" in messages(SITE.replace(strips="single"), *stands)[0]


def test_figures():
    layout = ls.Layout(placements=[stand(1, 5, 5, 180), stand(2, 8, 5), stand(3, 14, 5, 180)])
    terms = ls.score(SITE, layout).terms
    assert (terms["stands"], terms["strips"], terms["area_used"]) == (3, 2, 0.03)


@pytest.mark.parametrize("angle", [0, 180, 33.3, -90])
@pytest.mark.parametrize(
    ("places", "too_many"),
    [
        ([(0, 0), (0, 3), (0, 8), (0, 11)], []),
        ([(0, 0), (0, 3), (0, 7.99), (0, 11)], [3]),
        ([(0, 6), (0, 0), (0, 3), (0, 11), (0, 14), (0, 17)], [1, 6]),
        ([(0, 0), (0, 3), (0.5, 6)], []),
    ],
)
def test_cross_aisles(angle, places, too_many):
    problem = fair(box(-30, -30, 30, 30), cross_aisles={"every": 2, "width": 2})
    stands = [stand(n, *xy, angle) for n, xy in enumerate(turned(places, angle).tolist(), 1)]
    assert [fault.split(" before")[0] for fault in messages(problem, *stands)] == [
        f"Stand {number} needs a cross aisle of 2 m" for number in too_many
    ]
