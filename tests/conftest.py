import os
import threading

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("LAYOUT_STUDIO_STRICT", "1")

from layout_studio.core.errors import InputError
from layout_studio.rendering.qt_start import require_display
from layout_studio.solving.parallel import abandoned_threads

try:
    require_display()
except InputError as error:
    pytest.exit(str(error), returncode=2)

from layout_studio.gui.application import before_starting

before_starting()
pytest_plugins = ["pytestqt.plugin"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("LAYOUT_STUDIO_HOME", str(home))
    return home


@pytest.fixture(autouse=True)
def no_thread_left_behind():
    before = set(threading.enumerate())
    yield
    for thread in set(threading.enumerate()) - before:
        if thread.name.startswith("painter"):  # All canvases share it, for the life of the process.
            continue
        thread.join(120 if abandoned_threads() else 5)  # A stopped solve may still be compiling.
        assert not thread.is_alive(), f"{thread} outlived its test"


@pytest.fixture(scope="session")
def qapp(qapp):
    from layout_studio.gui.application import prepare

    prepare(qapp)
    return qapp


@pytest.fixture(autouse=True)
def widget_application(qapp):
    """An export would start an application without widgets, and a process gets only one."""
