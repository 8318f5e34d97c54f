import shutil
from pathlib import Path

import ezdxf
import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import layout_studio as ls
from layout_studio.core.drawing import Role
from layout_studio.core.geometry import area_of
from layout_studio.files.importers.csv_table import from_text
from layout_studio.gui.importing.drawing import DrawingDialog
from layout_studio.gui.importing.picture import PictureDialog
from layout_studio.gui.importing.table import TableDialog
from layout_studio.kinds.registry import KINDS
from layout_studio.project import Project
from tests.files import map_files as maps
from tests.gui.user import LEFT
from tests.support import box, project_of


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


def test_the_preview_shows_what_is_left_out_and_finds_what_is_selected(user, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.M)
    for layer, center, radius in (("Site", (0, 0), 20), ("Title", (900, 0), 3)):
        drawing.modelspace().add_circle(center, radius, dxfattribs={"layer": layer})
    drawing.saveas(tmp_path / "site.dxf")
    user.window.exchange.import_path(tmp_path / "site.dxf")
    dialog = user.dialog(DrawingDialog)
    preview, title = dialog.preview, dialog.tree.findItems("Title", Qt.MatchFlag.MatchExactly)[0]
    assert [mark.role for mark in preview.drawing] == [Role.AREA, Role.SWITCHED_OFF]
    assert not preview.viewport.shows((897, -3, 903, 3))
    for row in (title, title.child(0)):
        dialog.tree.setCurrentItem(row)
        assert preview.pointed_out.bounds == pytest.approx((897, -3, 903, 3), abs=0.1)
        assert preview.viewport.shows(preview.pointed_out.bounds)
    dialog.reject()


@pytest.mark.parametrize(
    ("kind", "role"), [(name, role) for name, kind in KINDS.items() for role in kind.from_shape]
)
def test_every_role_that_a_kind_offers_can_be_chosen(user, kind, role):
    yard = ls.BoxesProblem(axes=("x", "y"), containers=[{"id": "Yard", "size": (90, 55)}])
    user.open(project_of(yard) if kind == "boxes" else Project.blank(kind))
    user.window.exchange.import_path(Path(__file__).parents[1] / "jobs" / "hall.dxf")
    dialog = user.dialog(DrawingDialog)
    user.assign(dialog, **{"A-DOOR-EXIT": role})
    assert dialog.tree.currentItem().text(2) == role.capitalize()
    assert sum(mark.role is not Role.SWITCHED_OFF for mark in dialog.preview.drawing) == 8
    user.push(dialog.confirm)
    assert len(getattr(user.problem, KINDS[kind].role_lists.get(role, role))) >= 7


def open_map(user, folder, *rings):
    document = maps.collection(*map(maps.polygon, rings))
    user.window.exchange.import_path(maps.write_geojson(folder / "site.geojson", document))
    return user.dialog(DrawingDialog)


def test_naming_the_reference_system_puts_a_map_on_the_earth(user, tmp_path):
    dialog = open_map(user, tmp_path, maps.moved_to("EPSG:3857", maps.plot()))
    assert "declares none" in dialog.source.text()
    QTest.keyClicks(dialog.crs, "EPSG:3857")
    dialog.crs.editingFinished.emit()
    user.wait()
    assert "declares none" not in dialog.source.text()
    assert not dialog.units.isEnabled()
    dialog.confirm.click()
    assert area_of(user.problem.areas[0].shape) == pytest.approx(maps.true_area(maps.plot()))
    assert user.document.project.georeference


def test_a_wide_map_is_read_again_around_the_chosen_feature(user, tmp_path):
    far = maps.plot(100, 10)
    dialog = open_map(user, tmp_path, maps.plot(), maps.plot(10.1), far)
    assert "Sizes are not true" in dialog.notes.toPlainText()
    user.assign(dialog, site="")
    dialog.tree.setCurrentItem(dialog.tree.topLevelItem(0).child(2))
    dialog.role_buttons["areas"].click()
    user.wait()
    dialog.confirm.click()
    (area,) = user.problem.areas
    assert area_of(area.shape) == pytest.approx(maps.true_area(far))


def test_sizes_follow_the_users_decimal_mark(user, tmp_path, monkeypatch):
    monkeypatch.setattr("layout_studio.gui.widgets.numbers.QLocale", lambda: QLocale("de_DE"))
    dialog = open_map(user, tmp_path, maps.square(50.5))
    assert dialog.size_text.text() == "Areas: 2.550,25 m² within 50,5 m by 50,5 m"
    assert dialog.tree.topLevelItem(0).child(0).text(1) == "2.550,25 m²"
    dialog.reject()
    user.open(Project.blank("boxes"))
    user.window.exchange.import_table(from_text("a", "Size,kg,v1.2\n120x80x100 cm,1250.5,"))
    dialog = user.dialog(TableDialog)
    assert dialog.verdict.text() == "1 item, 1.250,5 kg in all; the longest side is 1,2 m."
    assert "Columns not used: v1.2." in dialog.notes.toPlainText()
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
