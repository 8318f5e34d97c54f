import errno
import os
import subprocess
import sys
import tempfile

import pytest

import layout_studio as ls
from layout_studio.files import replacing
from layout_studio.files.disk import write_atomically
from tests.support import RELEASED

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It uses Linux's attributes.")
KILLED_WHILE_SAVING = """
import os, pathlib, sys
from layout_studio.files.disk import write_atomically
os.fsync = lambda _: os._exit(9)
write_atomically(pathlib.Path(sys.argv[1]), b"new")
"""


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "hall.layout.json"
    ls.save(ls.Project.blank("fair"), path)
    return path


def test_the_owner_group_mode_and_attributes_stay(path):
    owner = (4321, 8765) if os.geteuid() == 0 else (os.geteuid(), os.getgroups()[-1])
    os.chown(path, *owner)
    path.chmod(0o660)
    os.utime(path, (1, 1))
    try:
        os.setxattr(path, "user.job", b"Spring fair")
    except OSError:
        pytest.skip("This drive has no extended attributes.")
    write_atomically(path, b"new")
    status = path.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o660)
    assert os.getxattr(path, "user.job") == b"Spring fair" and status.st_mtime > 1


@pytest.mark.parametrize("data", [b"short", b"long" * 999])
def test_a_file_that_cannot_be_stood_in_for_is_written_in_place(path, data):
    other_name = path.with_name("shared.layout.json")
    other_name.hardlink_to(path)
    write_atomically(path, data)
    assert other_name.read_bytes() == data and len(list(path.parent.iterdir())) == 2


@pytest.mark.parametrize("later", [ls.load, lambda path: ls.save(ls.Project.blank("line"), path)])
def test_the_draft_of_a_killed_save_is_removed(path, later):
    assert subprocess.call([sys.executable, "-c", KILLED_WHILE_SAVING, path]) == 9
    (path.parent / ".hall.layout.json.0123abcd.tmp").write_text("From the first release")
    (path.parent / ".notes.0123abcd.tmp").write_text("Another program's")
    assert len(list(path.parent.iterdir())) == 4
    later(path)
    assert {one.name for one in path.parent.iterdir()} == {path.name, ".notes.0123abcd.tmp"}


def test_the_draft_of_a_running_save_is_left_alone(path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: replacing.remove_abandoned_drafts(path))
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


@pytest.mark.parametrize("ending", [".xlsx", ".lp"])
def test_an_export_to_a_full_disk_says_so(tmp_path, monkeypatch, ending):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    project = next(ls.load(one) for one in RELEASED if one.name.startswith("line"))
    monkeypatch.setattr(tempfile, "_mkstemp_inner", full)
    monkeypatch.setattr(tempfile, "mkdtemp", full)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ls.InputError, match=r"no space left on device\. Nothing was changed"):
        ls.export(project, tmp_path / f"line{ending}")
    assert list(tmp_path.iterdir()) == []
