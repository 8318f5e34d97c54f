"""Redraws docs/images from the samples. It needs a display; xvfb-run provides one."""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from layout_studio.core.bundled import bundled
from layout_studio.gui.application import prepare
from layout_studio.gui.theme import theme
from layout_studio.gui.window import MainWindow

IMAGES = Path(__file__).parent / "images"
SAMPLES = {
    "fair": "seafront",
    "line": "petrochemical-line",
    "boxes": "mixed-boxes",
    "racks": "satellite-module",
}


def settle(seconds: float = 0.5) -> None:
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        QApplication.processEvents()


def main() -> None:
    prepare(QApplication([]))
    theme().set_mode("light")
    window = MainWindow()
    window.resize(1366, 768)
    window.show()
    IMAGES.mkdir(exist_ok=True)
    for name, sample in SAMPLES.items():
        window.files.open_path(bundled("sample_projects") / f"{sample}.layout.json")
        settle()
        window.grab().save(str(IMAGES / f"{name}.png"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LAYOUT_STUDIO_HOME"] = home
        main()
