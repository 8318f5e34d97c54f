"""Starts the editor."""

import contextlib
import gc
import importlib
import signal
import sys
import threading
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from layout_studio.core.bundled import bundled
from layout_studio.gui.process.garbage import GarbageCollector
from layout_studio.gui.process.warming import Warmer
from layout_studio.gui.widgets.theme import theme
from layout_studio.gui.window import MainWindow

# A solver's thread gives up the interpreter this soon when the window needs it.
_SWITCH_SECONDS = 0.0005
_MILLISECONDS_TO_APPEAR = 100
_SLOW_MODULES = (
    "layout_studio.solving.compiled",
    "pyqtgraph",
    "networkx",
    "pulp",
    "ortools.sat.python.cp_model",
)


def run_editor(path: Path | None) -> int:
    before_starting()
    application = QApplication(sys.argv[:1])
    prepare(application)
    theme().icons_wait = True
    window = tended(MainWindow())
    # The message waits for the event loop, since the error may have come in the midst of painting.
    sys.excepthook = lambda _, error, __: QTimer.singleShot(
        0, window, lambda: window.show_error(error)
    )
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    window.show()
    warmer = Warmer(window)
    window.document.opened.connect(lambda: warmer.prefer(window.document.problem.kind))
    application.aboutToQuit.connect(warmer.shut_down)

    def begin() -> None:
        theme().load_icons()
        threading.Thread(target=load_libraries, daemon=True).start()
        recover_or_open(window, path)
        warmer.start(window.document.problem.kind if window.editing else None)

    QTimer.singleShot(_MILLISECONDS_TO_APPEAR, begin)

    return application.exec()


def recover_or_open(window: MainWindow, path: Path | None) -> None:
    window.autosave.offer_recovery()
    if path is None:
        return
    if not window.editing:
        window.files.open_path(path)
    elif path.absolute() != window.document.path:
        window.status.complain(f"This is the recovered work, so {path.name} was not opened.")


def before_starting() -> None:
    """pyqtgraph compiles its shaders once, so all 3D views must share them."""
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)


def prepare(application: QApplication) -> None:
    application.setApplicationName("Layout Studio")
    application.setWindowIcon(QIcon(str(bundled("resources") / "icon.svg")))
    application.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_SECONDS)
    theme().apply()


def tended(window: MainWindow) -> MainWindow:
    """The process's one window, with the garbage collected on its thread."""
    GarbageCollector(window, lambda: window.runner.busy or window.document.previewing)
    return window


def load_libraries() -> None:
    """Load the slow libraries while the user is still choosing a project."""
    with contextlib.suppress(ImportError):  # Whatever needs the library will report it.
        for name in _SLOW_MODULES:
            importlib.import_module(name)
    gc.freeze()  # Or each full collection would walk all of them, and stall the window.
