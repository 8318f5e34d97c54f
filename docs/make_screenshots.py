"""Redraws docs/images from the samples. It needs pdftoppm, and a display such as xvfb-run's."""

import os
import subprocess
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

import layout_studio as ls
from layout_studio.core.bundled import bundled
from layout_studio.gui.application import before_starting, prepare
from layout_studio.gui.what_if.compare import CompareWindow
from layout_studio.gui.widgets.theme import theme
from layout_studio.gui.window import MainWindow

IMAGES = Path(__file__).parent / "images"
SAMPLES = {
    "trade-show": "trade-show",
    "fair": "seafront",
    "line": "petrochemical-line",
    "boxes": "container-load",
    "plant": "process-plant",
    "racks": "satellite-module",
    "hall": "exhibition-hall",
}


def settle(seconds: float = 0.5) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def save(widget: QWidget, name: str) -> None:
    settle()
    widget.grab().save(str(IMAGES / f"{name}.png"))


def compared(window: MainWindow) -> QWidget:
    """The open hall, beside the same without its stage."""
    scenario = window.document.scenario
    zones = [zone.replace(enabled=zone.id != "Stage") for zone in scenario.problem.zones]
    problem = scenario.problem.replace(zones=zones)
    other = ls.Scenario(name="No stage", problem=problem, layout=ls.solve(problem))
    window.document.add_scenario("Add scenario", other)
    comparison = CompareWindow(window, window.document)
    comparison.show()
    return comparison


def save_sheet() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder) / "sheet.pdf"
        ls.export(ls.load(bundled("sample_projects") / "satellite-module.layout.json"), sheet)
        command = ["pdftoppm", "-png", "-singlefile", "-r", "85", sheet, IMAGES / "sheet"]
        subprocess.run(command, check=True)


def main() -> None:
    before_starting()
    prepare(QApplication([]))
    theme().set_mode("light")
    window = MainWindow()
    window.resize(1366, 768)
    window.show()
    IMAGES.mkdir(exist_ok=True)
    for name, sample in SAMPLES.items():
        window.files.open_path(bundled("sample_projects") / f"{sample}.layout.json")
        if name == "hall":
            window.page.workspace.view_actions[1].trigger()
        save(window, name)
    save(compared(window), "compare")
    save_sheet()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LAYOUT_STUDIO_HOME"] = home
        main()
