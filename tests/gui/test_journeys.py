"""From an empty project to a what-if and a PDF, for each kind of user."""

import ezdxf
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.importing.drawing import DrawingDialog
from layout_studio.gui.importing.table import TableDialog
from layout_studio.gui.what_if.compare import CompareWindow


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The system's file dialogs answer with files in here."""
    monkeypatch.setattr(file_dialogs, "ask_to_open", lambda *_: tmp_path / "site.dxf")
    monkeypatch.setattr(file_dialogs, "ask_to_save", lambda *_: tmp_path / "plan.pdf")
    return tmp_path


def paste_table(user, tab, *rows):
    user.paste_into(tab, "\n".join(row.replace(", ", "\t") for row in rows))
    user.push(user.dialog(TableDialog).confirm)
    user.back_to_window()


def solved(user):
    user.solve(seconds=60)
    assert user.document.analysis.faults == [] and not user.document.scenario.out_of_date
    return user.document.analysis.score.objective


def compare_and_export(user, folder):
    user.press("Ctrl+K")
    comparison = user.dialog(CompareWindow)
    assert comparison.table.columnCount() == 2
    QTest.keyClick(comparison, Qt.Key.Key_Escape)
    user.back_to_window()
    user.press("Ctrl+E")
    QTest.keyClick(user.dialog(QDialog), Qt.Key.Key_Return)
    user.wait()
    return " ".join(
        " ".join(p.extract_text() for p in PdfReader(folder / "plan.pdf").pages).split()
    )


def test_a_market_from_a_dxf(user, folder):
    drawing = ezdxf.new(units=ezdxf.units.M)
    square = [(0, 0), (60, 0), (60, 30), (42, 42), (0, 42)]
    drawing.modelspace().add_lwpolyline(square, close=True, dxfattribs={"layer": "Square"})
    drawing.modelspace().add_circle((30, 18), 6, dxfattribs={"layer": "Fountain"})
    drawing.saveas(folder / "site.dxf")
    user.start("Fair or market")
    user.press("Ctrl+I")
    user.assign(dialog := user.dialog(DrawingDialog), Fountain="zones")
    user.push(dialog.confirm)
    user.back_to_window()
    with_fountain = solved(user)

    user.press("Ctrl+T", "F6")
    user.click((30, 18))
    user.press("Ctrl+B")
    user.wait()
    assert len(user.placements) > with_fountain
    assert f"Stands {len(user.placements)}" in compare_and_export(user, folder)


def test_a_process_line_from_a_pasted_table(user, folder):
    user.start("Process line")
    paste_table(
        user, "Objects", "Machine, Length (m)", "Saw, 6", "Oven, 12", "Mill, 8", "Packer, 4"
    )
    paste_table(user, "Links", "From, To, Cost", "Saw, Mill, 5", "Mill, Oven, 3", "Oven, Packer, 2")
    assert solved(user) == 81

    user.press("Ctrl+T")
    user.set("Clearance", "1")
    assert solved(user) == 91
    assert "Packer" in compare_and_export(user, folder)


def test_a_plant_floor(user, folder):
    user.start("Plant floor")
    user.press("O")
    for name, corner, size in (("Reactor", "4,4", "@8,6"), ("Tank", "30,20", "@6,6")):
        user.type(corner, size)
        user.set("Name", name)
    user.press("L")
    user.drag((8, 7), (33, 23))
    user.press("Esc", "Esc")
    assert solved(user) == 7

    user.press("Ctrl+T")
    user.set("Clearance", "2")
    assert solved(user) == 8
    assert "Reactor" in compare_and_export(user, folder)


def test_a_container_load(user, folder):
    user.start("Container load")
    header = "Item, L (cm), W (cm), H (cm), Qty, Weight (kg), Load on top (kg), Turn"
    cargo = "Pallet, 120, 80, 110, 30, 300, 400, yes", "Lamps, 60, 40, 50, 80, 6, 0, yes"
    paste_table(user, "Items", header, *cargo)
    assert solved(user) == pytest.approx(30 * 1.056 + 80 * 0.12)
    assert [item.max_mass_above for item in user.problem.items] == [400, 0]

    user.press("Ctrl+T")
    user.set("Clearance", "0.2")
    with user.qtbot.waitSignal(user.window.solver.progressed, timeout=300_000):
        user.press("F5")
    user.press("Shift+F5")
    user.wait()
    assert 0 < len(user.placements) < 110
    assert "Loading order" in compare_and_export(user, folder)


def test_a_satellite_module(user, folder):
    user.start("Balanced module")
    user.set("Rack heights", "0; 0.5")
    header = "Name, Mass (kg), Diameter (mm), Length (mm), Width (mm), Height (mm)"
    parts = "Tank, 40, 500, , , 400", "Battery, 18, , 400, 250, 200", "Radio, 6, , 300, 200, 150"
    paste_table(user, "Objects", header, *parts)
    assert solved(user) == pytest.approx(0, abs=1e-6)

    user.press("Ctrl+T")
    user.set("Target z", "0")
    assert solved(user) == pytest.approx((40 * 0.2 + 18 * 0.1 + 6 * 0.575) / 64)
    assert "Mass properties" in compare_and_export(user, folder)
