import shutil

import ezdxf
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import layout_studio as ls
from layout_studio.gui.importing.drawing import DrawingDialog
from layout_studio.gui.importing.picture import PictureDialog
from tests.gui.user import LEFT
from tests.support import box


@pytest.fixture
def user(user):
    user.start("Fair or market")
    return user


def test_a_wider_gap_closes_loose_lines_and_an_underlay_is_snapped_to(user, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.M)
    space = drawing.modelspace()
    space.add_lwpolyline(
        [(0, 0.3), (0, 20), (30, 20), (30, 0), (0, 0)], dxfattribs={"layer": "Site"}
    )
    space.add_line((10.37, 5.21), (14.83, 9.66), dxfattribs={"layer": "Cables"})
    drawing.saveas(tmp_path / "site.dxf")
    user.window.exchange.import_path(tmp_path / "site.dxf")
    dialog = user.dialog(DrawingDialog)
    dialog.gap.selectAll()
    QTest.keyClicks(dialog.gap, "0.5\t")
    dialog.gap.editingFinished.emit()
    user.wait()
    user.assign(dialog, Site="areas", Cables="underlay")
    user.push(dialog.confirm)
    user.back_to_window()
    user.press("Shift+R")
    user.drag((10.4, 5.2), (14.8, 9.7))
    assert user.problem.zones[0].shape == box(10.37, 5.21, 14.83, 9.66)
    assert user.problem.areas[0].shape.bounds == (0, 0, 30, 20)


def test_the_gap_is_in_the_unit_that_is_shown_if_the_file_has_another(user, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.KM)
    drawing.modelspace().add_lwpolyline([(0, 0), (0, 1), (1, 1)], close=True)
    drawing.saveas(tmp_path / "site.dxf")
    user.window.exchange.import_path(tmp_path / "site.dxf")
    dialog = user.dialog(DrawingDialog)
    dialog.gap.selectAll()
    QTest.keyClicks(dialog.gap, "0.2")
    dialog.gap.editingFinished.emit()
    user.wait()
    assert (dialog.units.currentText(), dialog.gap.text()) == ("Metres", "0.2")
    dialog.reject()


def test_a_picture_is_scaled_by_two_points_and_moves_with_the_project(user, tmp_path):
    (folder := tmp_path / "old").mkdir()
    image = QImage(400, 200, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.red)
    image.save(str(folder / "plan.png"))
    user.window.exchange.import_path(folder / "plan.png")
    dialog = user.dialog(PictureDialog)
    for pixel in ((100, 50), (300, 50)):
        QTest.mouseClick(
            dialog.picker, LEFT, pos=QPoint(*map(round, dialog.picker.viewport.to_screen(pixel)))
        )
    QTest.keyClicks(dialog.distance, "25")
    user.push(dialog.confirm)
    ls.save(user.document.project, tmp_path / "a.json")
    shutil.rmtree(folder)
    user.open(ls.load(tmp_path / "a.json"))
    assert user.document.project.underlays[0].size == pytest.approx((50, 25), rel=0.01)
    colour = user.canvas.grab().toImage().pixelColor(user.at((40.3, 3.3)))
    assert colour.red() > colour.green() + 60
