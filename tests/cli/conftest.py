from typing import NamedTuple

import pytest

from layout_studio.cli import main


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(line.split())
        result = Result(status, *capsys.readouterr())
        assert "Something went wrong" not in result.err
        return result

    return run
