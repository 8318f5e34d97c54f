import subprocess

import pytest

from layout_studio.gui.process import warming


class Child:
    """Stands in for a process. Its number is one that no process has."""

    pid = 2**22 + 1

    def __init__(self, command, **_):
        self.kind, self.status = command[-1], None

    def poll(self):
        return self.status

    def kill(self):
        self.status = "killed" if self.status is None else self.status

    def wait(self): ...


@pytest.fixture
def children(monkeypatch):
    started = []
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(Child(*a, **k)) or started[-1]
    )
    monkeypatch.setattr(warming, "is_warm", lambda kind: kind == "fair")
    return started


def test_cold_kinds_are_warmed_in_turn_and_the_open_one_first(qapp, qtbot, children):
    warmer = warming.Warmer(qapp)
    warmer.start("boxes")
    warmer.prefer("fair")
    warmer.prefer("racks")
    children[-1].status = 0
    qtbot.waitUntil(lambda: len(children) == 3)
    warmer.shut_down()
    states = [(child.kind, child.status) for child in children]
    assert states == [("boxes", "killed"), ("racks", 0), ("boxes", "killed")]
