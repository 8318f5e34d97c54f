"""Each of these starts fresh processes, since a process never loads a kernel twice."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

INNER = """
from layout_studio.solving.compiled import kernel
STEP = {step}
@kernel
def step():
    return STEP
"""
OUTER = """
from inner import step
from layout_studio.solving.compiled import kernel
@kernel
def stepped(x):
    return x + step()
print(stepped(1), stepped(0.5), len(stepped._entry.stats.cache_misses))
"""


@pytest.fixture
def start(tmp_path):
    """Starts a program that prints two results, and how many kernels it had to compile."""
    (tmp_path / "inner.py").write_text(INNER.format(step=1))
    (tmp_path / "outer.py").write_text(OUTER)
    where = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(Path.cwd())}
    command = [sys.executable, "-B", "outer.py"]
    return lambda: subprocess.Popen(
        command, cwd=tmp_path, env=os.environ | where, stdout=subprocess.PIPE, text=True
    )


def output(process):
    return process.communicate()[0].strip()


def test_a_cache_survives_two_writers_and_any_damage(start, tmp_path):
    assert [output(one)[:5] for one in (start(), start())] == ["2 1.5"] * 2
    assert output(start()) == "2 1.5 0"
    first, second = sorted((tmp_path / "cache").rglob("*.nbi"))
    first.write_bytes(b"")
    (code,) = second.parent.glob(f"{second.stem}.*.nbc")
    data = code.read_bytes()
    code.write_bytes(data[:1000] + bytes(500) + data[1500:])
    assert output(start()) == "2 1.5 2"
    assert output(start()) == "2 1.5 0"


def test_a_change_in_a_called_kernel_replaces_the_old_files(start, tmp_path):
    ours, theirs = tmp_path / "cache/boxes-0123456789ab", tmp_path / "cache/other-0123456789ab"
    ours.mkdir(parents=True)
    theirs.mkdir()
    assert output(start()) == "2 1.5 2"
    (tmp_path / "inner.py").write_text(INNER.format(step=20))
    assert output(start()) == "21 20.5 2"
    assert len(list((tmp_path / "cache").rglob("*.nbi"))) == 2
    assert theirs.exists() and not ours.exists()


def test_solving_needs_no_cache_folder(start, tmp_path):
    (tmp_path / "cache").write_text("A file is in the way.")
    assert output(start()) == "2 1.5 2"
