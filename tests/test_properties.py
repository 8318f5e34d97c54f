"""Seeded property tests of the files that every kind reads and writes."""

import json
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.files.project_file import from_content
from layout_studio.kinds.registry import KINDS, kind_of
from tests.problems import PROBLEMS
from tests.support import RELEASED, project_of

names = st.text(min_size=1, max_size=6).filter(str.strip)


@settings(max_examples=60)
@given(st.one_of(*PROBLEMS.values()), names, st.sampled_from(["m", "mm", "ft"]))
def test_saving_and_loading_changes_nothing(problem, name, units):
    project = project_of(problem, name=name, units=units)
    with tempfile.TemporaryDirectory() as folder:
        ls.save(project, Path(folder) / "a")
        assert ls.load(Path(folder) / "a") == project


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.name}")
def test_a_project_of_a_released_version_opens_whole(path):
    """These files are never changed; a new format version adds a folder."""
    saved, project = json.loads(path.read_text("utf-8")), ls.load(path)
    for stored, scenario in zip(saved["scenarios"], project.scenarios, strict=True):
        score = ls.score(scenario.problem, scenario.layout)
        assert score.objective == pytest.approx(stored["layout"]["objective"])
        assert len(scenario.layout.placements) == len(stored["layout"]["placements"])
        assert score.violations == [] and not scenario.out_of_date


def test_each_kind_has_a_released_project():
    assert {ls.load(path).scenarios[0].problem.kind for path in RELEASED} == set(KINDS)


def places_in(value):
    keys = value if isinstance(value, dict) else range(min(len(value), 3))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places_in(value[key])


ODD_VALUES = [None, True, -1, 0, 1e-300, 1e15, 10**30, "", "x", [], [[]], [0, 0], {}, {"type": 1}]


@settings(max_examples=400)
@given(st.sampled_from(RELEASED), st.data())
def test_a_mangled_project_is_refused_in_words_or_can_be_shown(path, data):
    content = json.loads(path.read_text("utf-8"))
    owner, key = data.draw(st.sampled_from(list(places_in(content))))
    if data.draw(st.booleans()):
        owner[key] = data.draw(st.sampled_from(ODD_VALUES))
    else:
        del owner[key]
    try:
        scenario = from_content(content).scenarios[0]
        kind, layout = kind_of(scenario.problem), scenario.layout or ls.Layout()
        for show in (kind.score, kind.draw, kind.tables):
            show(scenario.problem, layout)
        kind.check(scenario.problem.active())
    except ls.LayoutStudioError as error:
        assert str(error).strip() and "\n" not in str(error)


TABLE = b"Name;Length (mm);Width (mm);Height (mm);Qty;Weight\nPallet;1200;800;1,5;4;250\n"


@settings(max_examples=100)
@given(st.integers(0, len(TABLE)), st.integers(0, 8), st.binary(max_size=6))
def test_a_mangled_table_is_imported_or_refused_in_words(private_home, at, cut, noise):
    table, project = private_home / "a.csv", private_home / "a.layout.json"
    table.write_bytes(TABLE[:at] + noise + TABLE[at + cut :])
    ls.save(ls.Project.blank("boxes"), project)
    status = main(["import", str(table), str(project), "--as", "items"])
    assert not (private_home / "errors.log").exists()
    assert bool(ls.load(project).scenarios[0].problem.items) == (status == 0)
