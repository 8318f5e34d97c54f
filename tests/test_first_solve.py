"""What a newcomer's first solve waits for. Each test looks from a process of its own."""

import errno
import os
import subprocess
import sys
import time
from concurrent.futures.process import BrokenProcessPool

import pytest

from layout_studio.cli import main
from layout_studio.kinds.registry import KINDS
from layout_studio.kinds.warm_up import _workers, is_warm
from layout_studio.solving.cache_folder import cache_folder

SAMPLES = """
import sys
import layout_studio as ls
from layout_studio.core.bundled import bundled
from layout_studio.solving.compiled import Kernel

samples = [ls.load(path).scenarios[0].problem for path in bundled("sample_projects").iterdir()]
"""
FIRST_LAYOUTS = """
class Shown(BaseException): ...

def show(layout):
    raise Shown

def compile(kernel, *_):
    raise AssertionError(f"{kernel} was needed first.")

Kernel.__call__ = compile
for problem in samples:
    try:
        ls.solve(problem, threads=1, on_progress=show)
    except Shown:
        print("shown")
print(len(samples))
"""
AFTER_THE_WARM_UP = """
import importlib
from layout_studio.kinds.registry import KINDS

def loaded():
    modules = [one for name, one in sys.modules.items() if name.startswith("layout_studio.")]
    kernels = {k for one in modules for k in vars(one).values() if isinstance(k, Kernel)}
    return {(k.py_func.__name__, sig) for k in kernels for sig in k._entry.signatures}

kind = KINDS[sys.argv[1]]
for exercise in importlib.import_module(kind.warm_up_module).EXERCISES:
    exercise()
ready = loaded()
for problem in (one for one in samples if one.kind == kind.name):
    layout = ls.solve(problem, time_limit=None, threads=1, steps=8)
    start = ls.Layout(placements=[layout.placements[0].replace(locked=True)])
    ls.solve(problem, time_limit=0.5, start=start)
print(len(ready), *(name for name, _ in loaded() - ready))
"""


def printed(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    done = subprocess.run(command, env=os.environ, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_importing_the_package_loads_no_heavy_library():
    loaded = printed("import sys, layout_studio; print(*sys.modules)")
    assert {"numba", "ortools", "pulp", "networkx", "PySide6"}.isdisjoint(loaded)


def test_every_sample_shows_a_layout_before_any_kernel_is_needed():
    *shown, count = printed(SAMPLES + FIRST_LAYOUTS)
    assert len(shown) == int(count) >= 12


@pytest.mark.parametrize("kind", KINDS)
def test_the_warm_up_reaches_every_kernel_that_the_samples_need(kind):
    ready, *missed = printed(SAMPLES + AFTER_THE_WARM_UP, kind)
    assert int(ready) > 0 and missed == []


def test_a_warm_up_is_remembered_and_removes_older_versions(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("layout_studio.kinds.warm_up._exercises", lambda _: [lambda: None])
    cache_folder().mkdir()
    stale = [cache_folder() / name for name in ("kinds.line.gone-0.nbi", "kinds.racks.gone-0.nbi")]
    for path in stale:
        path.touch()
    assert main(["warm-up", "line", "--processes=1"]) == 0
    assert [path.exists() for path in stale] == [False, True]
    assert [kind for kind in KINDS if is_warm(kind)] == ["line"]
    assert main(["warm-up", "lines"]) == 2 and "no kind" in capsys.readouterr().err


def test_a_warm_up_that_can_keep_nothing_does_not_start(tmp_path, monkeypatch, capsys):
    def refuse(**_):
        raise PermissionError(errno.EACCES, "Permission denied")

    compiled = []
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("tempfile.TemporaryFile", refuse)  # Root may write in any folder.
    monkeypatch.setattr("layout_studio.kinds.warm_up._exercise", lambda *job: compiled.append(job))
    assert main(["warm-up", "line", "--processes=1"]) == 2
    assert str(tmp_path) in capsys.readouterr().err and not compiled


def test_an_interrupted_warm_up_ends_its_workers():
    with pytest.raises(KeyboardInterrupt), _workers(1) as pool:
        job = pool.submit(time.sleep, 30)
        raise KeyboardInterrupt
    assert isinstance(job.exception(), BrokenProcessPool)
