import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from layout_studio.gui.widgets.plot import Plot
from tests.gui.user import LEFT


@pytest.fixture
def plot(qtbot):
    plot = Plot("Aisle", "Stands")
    qtbot.addWidget(plot)
    plot.resize(600, 400)
    with qtbot.waitExposed(plot):
        plot.show()
    plot.chosen = []
    plot.point_chosen.connect(plot.chosen.append)
    plot.show_points([10, 20, 30], [500, 700, 400])
    return plot


def test_points_can_be_clicked_before_they_are_first_painted(plot):
    for at in range(3):
        assert plot.rect().contains(plot.position_of(at))
        QTest.mouseClick(plot, LEFT, pos=plot.position_of(at))
    assert plot.chosen == [0, 1, 2]


def test_a_click_may_miss_its_point_by_a_little(plot):
    QTest.mouseClick(plot, LEFT, pos=plot.position_of(1) + QPoint(9, 9))
    QTest.mouseClick(plot, LEFT, pos=plot.position_of(1) + QPoint(0, 90))
    assert plot.chosen == [1]


def test_the_keyboard_reads_and_chooses_points(plot):
    for key in Qt.Key.Key_Return, Qt.Key.Key_Right, Qt.Key.Key_Right:
        QTest.keyClick(plot, key)
    assert (plot.reading.text(), plot.chosen) == ("Aisle: 20    Stands: 700", [])
    QTest.keyClick(plot, Qt.Key.Key_Return)
    assert plot.chosen == [1]


def test_new_points_forget_the_marked_one(plot):
    QTest.keyClick(plot, Qt.Key.Key_Left)
    assert plot.reading.text() == "Aisle: 30    Stands: 400"
    plot.show_points([], [])
    QTest.keyClick(plot, Qt.Key.Key_Return)
    QTest.mouseClick(plot, LEFT)
    assert (plot.reading.text(), plot.chosen) == ("", [])
