import difflib
import json
import os

import pytest

import layout_studio as ls
from layout_studio.core.bundled import bundled
from layout_studio.editing.entries import with_problem
from layout_studio.files import json_text
from layout_studio.files.recovery import RecoveryCopy, abandoned_copies
from tests.support import box, fair, project_of, solved


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "a.layout.json"
    ls.save(solved(fair(box(0, 0, 20, 9), zones=[box(1, 1, 2, 2)]), name="Foire d'été 市"), path)
    return path


@pytest.mark.parametrize(
    "sample", sorted(bundled("sample_projects").iterdir()), ids=lambda p: p.name
)
def test_samples_are_solved_and_saved_as_they_are(sample, tmp_path):
    project = ls.load(sample)
    for scenario in project.scenarios:
        assert not scenario.out_of_date
        assert ls.score(scenario.problem, scenario.layout).violations == []
    ls.save(project, tmp_path / "copy")
    assert (tmp_path / "copy").read_text("utf-8") == sample.read_text("utf-8")


def test_a_small_edit_makes_a_small_diff(path):
    before, project = path.read_text("utf-8").splitlines(), ls.load(path)
    problem = project.scenarios[0].problem
    moved = problem.replace(zones=[problem.zones[0].replace(shape=box(3, 3, 4, 4))])
    ls.save(project.with_scenario(0, with_problem(project.scenarios[0], moved)), path)
    diff = difflib.ndiff(before, path.read_text("utf-8").splitlines())
    assert sum(line[0] in "+-" for line in diff) == 2
    assert ls.load(path).scenarios[0].out_of_date


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_as_notepad_saves_it(path, encoding):
    project = ls.load(path)
    path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert ls.load(path) == project


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"aisle"', '"ailse"', r"scenarios\[0\].problem.ailse: is not a known field"),
        ('"depth": 3.0', '"depth": 0', "problem.stand.depth: should be greater than 0"),
        ('"aisle": 3.0', '"aisle": "3"', "aisle: should be a number"),
        ('"aisle": 3.0', '"aisle": NaN', "aisle: should be a finite number"),
        ('"aisle": 3.0', '"aisle": 3, "aisle": 4', 'the field "aisle" twice'),
        ('"Zone 1"', '"Area 1"', 'the id "Area 1" is used twice'),
        ('"fair"', '"fare"', "kind should be one of fair.*not 'fare'"),
        ('"polygon"', '"blob"', r"areas\[0\].shape.*unknown type 'blob'"),
        ('"version": 1', '"version": 3', "newer Layout Studio"),
        ('"layout-studio"', '"other"', "not a Layout Studio project"),
        ('"units": "m",', '"units": "m"', "not valid JSON at line 6"),
        ('"item": "1",', '"item": "1", "rack": 2,', "rack: is not a field of a fair placement"),
    ],
)
def test_a_malformed_file_names_the_field(path, old, new, message):
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(ls.InputError, match=message):
        ls.load(path)


def test_unfinished_work_opens(path):
    scenario = {"name": "Base", "problem": {"kind": "fair"}, "layout": {"placements": []}}
    content = {"format": "layout-studio", "version": 1, "units": "m", "scenarios": [scenario]}
    path.write_text(json.dumps(content))
    assert ls.load(path).scenarios[0].problem == fair()


def test_a_failed_save_leaves_the_old_file_and_nothing_else(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ls.InputError, match="no space left"):
        ls.save(project_of(fair()), path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ("[]," * 5_000_001, "limit of 10,000,000 values"),
        ("{}," * 100_000, r"areas\[0\].id: is missing"),
    ],
    ids=["values", "faults"],
)
def test_a_flood_of_entries_is_refused_at_the_first(path, entries, message):
    path.write_text(path.read_text("utf-8").replace('"areas": [', f'"areas": [{entries}'), "utf-8")
    with pytest.raises(ls.InputError, match=message) as refusal:
        ls.load(path)
    assert "areas[1]" not in str(refusal.value)


def test_an_object_with_a_flood_of_fields_is_refused_unexplained(path):
    path.write_text(json.dumps(dict.fromkeys(range(json_text.MOST_FIELDS + 1))))
    with pytest.raises(ls.InputError, match="100,000 fields in one place"):
        ls.load(path)


def test_saving_waits_for_a_program_that_holds_the_file_for_a_moment(path, monkeypatch):
    refusals, replace = [PermissionError(13, "Access is denied")], type(path).replace

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        replace(draft, target)

    monkeypatch.setattr(type(path), "replace", held)
    ls.save(ls.load(path).replace(name="New"), path)
    assert (ls.load(path).name, refusals) == ("New", [])


def test_unsaved_work_is_offered_after_the_computer_was_renamed(path):
    copy = RecoveryCopy.new()
    copy.write(ls.load(path), None)
    assert not list(abandoned_copies())
    copy.release()
    [note] = copy.path.parent.glob("*.origin")
    note.with_suffix(".lock").write_text("1\npython\nold-name\n")
    assert [found.path for found in abandoned_copies()] == [copy.path]
