from pathlib import Path

from PySide6.QtWidgets import QApplication

from layout_studio.files.project_file import save
from layout_studio.gui.importing.table import TableDialog
from layout_studio.project import Project


def start(user, kind, folder):
    save(Project.blank(kind), folder / "p.layout.json")
    user.window.files.open_path(folder / "p.layout.json")
    user.wait()


def open_dialog(user):
    return next(one for one in user.window.findChildren(TableDialog) if one.isVisible())


def test_the_match_and_the_units_are_corrected_and_the_import_is_one_step(user, tmp_path):
    start(user, "boxes", tmp_path)
    (tmp_path / "list.csv").write_text("Name;Side;W;H\nA;1,200;800;500\nB;1200;800;500\nTotal;2")
    user.window.exchange.import_path(tmp_path / "list.csv")
    user.wait()
    dialog = open_dialog(user)
    assert "No column was found for: length" in dialog.verdict.text()
    dialog.columns["length"].setCurrentText("B (Side)")
    assert dialog.verdict.text().startswith("Row 2, column B (Side)")
    assert not dialog.confirm.isEnabled()
    assert dialog.mass_units.isVisible()
    dialog.decimal.setCurrentText("Point")
    dialog.units.setCurrentText("Millimetres")
    dialog.fold.setChecked(True)
    assert dialog.verdict.text() == "1 item, 2 pieces; the longest side is 1.2 m."
    assert dialog.preview.item(0, 0).text() == "A"
    assert "remarks: 4." in dialog.notes.toPlainText()
    dialog.confirm.click()
    assert [(item.size, item.quantity) for item in user.problem.items] == [((1.2, 0.8, 0.5), 2)]
    user.window.document.history.undo()
    assert not user.problem.items


def test_an_order_list_is_asked_only_for_what_it_needs(user, tmp_path):
    start(user, "fair", tmp_path)
    user.window.exchange.import_path(Path(__file__).parents[1] / "jobs" / "exhibitors.xlsx")
    user.wait()
    dialog = open_dialog(user)
    assert dialog.units.isVisible() and not dialog.mass_units.isVisible()
    sides = [dialog.columns[name].currentText() for name in ("length", "frontage", "depth")]
    assert sides == ["None", "C (Width (m))", "D (Depth (m))"]
    assert dialog.notes.toPlainText() == "Columns not used: Size."
    dialog.reject()


def test_cells_with_headers_are_pasted_into_a_table_or_onto_the_canvas(user, tmp_path):
    start(user, "line", tmp_path)
    user.paste_into("Objects", "Length (cm)\tMachine\n250\tSaw\n300\tMill\n")
    open_dialog(user).confirm.click()
    assert [(item.id, item.length) for item in user.problem.items] == [("Saw", 2.5), ("Mill", 3)]
    QApplication.clipboard().setText("\tSaw\tMill\nSaw\t\t2\nMill\t3\t\n")
    user.window.edit.paste.trigger()
    open_dialog(user).confirm.click()
    assert [link.cost for link in user.problem.links] == [5]


def test_values_that_resemble_headers_are_pasted_as_values(user, tmp_path):
    start(user, "line", tmp_path)
    user.paste_into("Objects", "A\t1\nB\t2\nC\t3\n")
    user.paste_into("Links", "A\tB\t3\nB\tC\t4\n")
    assert [link.cost for link in user.problem.links] == [3, 4]


def test_a_long_table_is_read_in_the_background_and_the_last_choice_counts(user, tmp_path):
    start(user, "boxes", tmp_path)
    (tmp_path / "list.csv").write_text("L,W,H\n" + "1200,800,500\n" * 2000)
    user.window.exchange.import_path(tmp_path / "list.csv")
    dialog = user.dialog(TableDialog)
    dialog.units.setCurrentText("Feet")
    dialog.units.setCurrentText("Millimetres")
    dialog.fold.setChecked(True)
    assert (dialog.verdict.text(), dialog.confirm.isEnabled()) == ("Reading…", False)
    user.qtbot.waitUntil(dialog.confirm.isEnabled, timeout=60_000)
    dialog.confirm.click()
    assert [(item.size, item.quantity) for item in user.problem.items] == [((1.2, 0.8, 0.5), 2000)]
