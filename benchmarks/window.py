"""How the window keeps up. It needs a display; xvfb-run provides one."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

import layout_studio as ls
from benchmarks.common import case_problem, median_seconds, print_table
from layout_studio.gui.application import before_starting, load_libraries, prepare, tended
from layout_studio.gui.window import MainWindow
from tests.gui.user import User
from tests.support import box, fair, project_of, solved


def spin(seconds: float, every: int = 1, tick: Callable[[], object] = lambda: None) -> float:
    """Run the event loop, and return the longest time for which it did not come round."""
    loop, timer, times = QEventLoop(), QTimer(interval=every), [time.perf_counter()]
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (times.append(time.perf_counter()), tick()))
    timer.start()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()
    return max(later - earlier for earlier, later in zip(times, times[1:], strict=False))  # noqa: RUF007


def dragging(window: MainWindow) -> str:
    document = window.document
    document.open(solved(case_problem("fair-seafront")))
    window.solving.auto.setChecked(True)
    spin(0.5)
    user = User(window, None)
    kiosk = next(zone for zone in document.problem.zones if zone.id == "kiosk 1")
    x, y = np.mean(kiosk.shape.points, axis=0)
    layouts: list[object] = []
    document.changed.connect(lambda: layouts.append(document.scenario.layout))
    started = time.perf_counter()
    user.grab((x, y))
    spin(4, 16, lambda: user.move((x + 30 * (time.perf_counter() - started), y + 5)))
    rate = len(set(map(id, layouts))) / 4
    user.press("Esc")
    window.solving.auto.setChecked(False)
    return f"{rate:.0f} layouts a second"


def longest_wait(window: MainWindow, name: str) -> str:
    window.document.open(project_of(case_problem(name)))
    window.solver.time_limit = 3
    for _ in range(2):  # The first loads the kernels.
        window.document.open(project_of(case_problem(name)))
        spin(0.3)
        window.solver.solve()
        waits = [spin(0.25)]
        while window.runner.busy:
            waits.append(spin(0.25))
    return f"{1000 * max(waits):.0f} ms"


def panning(window: MainWindow) -> str:
    window.document.open(solved(fair(box(0, 0, 447, 300))))
    canvas = window.page.workspace.stage.active
    spin(0.5)

    def frame() -> None:
        canvas.navigate(canvas.viewport.panned(2, 1))
        QApplication.processEvents()

    return f"{1000 * median_seconds(frame, 100):.1f} ms a frame"


def orbiting(window: MainWindow) -> str:
    containers, items = (
        [{"id": "Hold", "size": (20, 10, 10)}],
        [{"id": "Box", "size": (1, 1, 1), "quantity": 2000}],
    )
    window.document.open(
        solved(ls.BoxesProblem.blank().replace(containers=containers, items=items))
    )
    spin(1)
    view = window.page.workspace.stage.scene_panel.view

    def frame() -> None:
        view.orbit(1, 0)
        view.grabFramebuffer()

    return f"{1000 * median_seconds(frame, 50):.1f} ms a frame"


def starting() -> str:
    script = (
        "import os; from layout_studio.cli import main; from layout_studio.gui import window;"
        "window.MainWindow.paintEvent = lambda *_: os._exit(0); main([])"
    )
    command = [sys.executable, "-c", script]
    return f"{median_seconds(lambda: subprocess.run(command, check=True), 5):.2f} s"


def main() -> None:
    rows = [("from the command to the painted window", starting())]
    before_starting()
    prepare(QApplication([]))
    load_libraries()
    window = tended(MainWindow())
    window.resize(1366, 768)
    window.show()
    rows.append(("dragging a zone across the seafront, with Auto-solve", dragging(window)))
    for name in ("fair-seafront", "line-50x20", "boxes-plant-11", "racks-cylinder-60"):
        rows.append(
            (f"longest wait of the event loop while solving {name}", longest_wait(window, name))
        )
    rows.append(("panning 10,000 stands", panning(window)))
    rows.append(("orbiting 2,000 boxes", orbiting(window)))
    print_table(("work", "result"), rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LAYOUT_STUDIO_HOME"] = home
        main()
