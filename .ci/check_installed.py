"""Runs the installed package's editor, a sample and every export. Start it outside the checkout."""

import json
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.core.bundled import bundled
from layout_studio.files.exporters import EXPORT_FORMATS
from layout_studio.gui.application import prepare
from layout_studio.gui.window import MainWindow

samples = bundled("sample_projects")
assert samples.parent == Path(ls.__file__).parent, "This is a checkout, not an installed package."
application = QApplication([sys.argv[0], "-platform", "offscreen"])
prepare(application)
window = MainWindow()
window.show()
window.files.open_path(samples / "seafront.layout.json")
window.solver.solve()
while window.runner.busy:
    application.processEvents()
assert not window.solver.failure and window.page.readouts.objective.text() == "1,003"
window.document.history.setClean()
window.close()

ring = [(10, 56), (10.0005, 56), (10.0005, 56.0003), (10, 56.0003), (10, 56)]
Path("park.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
for command in (
    "new fair park.json",
    "import park.geojson park.json --as areas",
    "solve park.json",
):
    assert main(command.split()) == 0
for one in EXPORT_FORMATS:
    solid = one.suffix in (".glb", ".stl")
    source = str(samples / "satellite-module.layout.json") if solid else "park.json"
    assert main(["export", source, f"plan{one.suffix}"]) == 0
    assert Path(f"plan{one.suffix}").stat().st_size > 100
