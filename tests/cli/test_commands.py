import json
import os
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest
from PySide6.QtGui import QImage

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.editing.entries import with_problem
from layout_studio.rendering import qt_start
from tests.support import box, fair, project_of, solved


def write_site(units):
    document = ezdxf.new(units=units)
    corners = [(0, 0), (24_000, 0), (24_000, 9000), (0, 9000)]
    document.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "Site"})
    document.modelspace().add_circle((1500, 1500), 500, dxfattribs={"layer": "Trees"})
    document.saveas("site.dxf")


def test_from_a_drawing_to_a_list_of_stands(cli):
    write_site(ezdxf.units.MM)
    assert cli("new fair a.layout.json").status == 0
    assert "216 m²" in cli("import site.dxf a.layout.json --as areas --layer Site").out
    assert cli("import site.dxf a.layout.json --as zones --layer Trees").status == 0
    assert "Stands: 17" in cli("solve a.layout.json").out
    report = json.loads(cli("check a.layout.json --json").out)
    assert (report["objective"], report["violations"]) == (17, [])
    assert cli("export a.layout.json a.csv").status == 0
    assert len(Path("a.csv").read_text("utf-8").splitlines()) == 18


def test_missing_units_are_never_guessed_silently(cli):
    write_site(0)
    cli("new fair a.layout.json")
    assert "declares no units" in cli("import site.dxf a.layout.json --as zones").err
    result = cli("import site.dxf a.layout.json --as areas --layer Site --units mm")
    assert (result.err, "24 m by 9 m" in result.out) == ("", True)


def test_scenarios_are_solved_and_compared_one_by_one(cli):
    scenarios = [
        ls.Scenario(name=n, problem=fair(box(0, 0, w, 9))) for n, w in (("A", 6), ("B", 15))
    ]
    ls.save(ls.Project(scenarios=scenarios), "a.json")
    cli("solve a.json --scenario B -o b.json")
    assert ls.load("a.json").scenarios[1].layout is None
    rows = [line.split() for line in cli("compare b.json").out.splitlines()]
    assert rows[:2] == [["A", "B"], ["Stands", "12"]]
    assert " ".join(rows[-1]).startswith("Status not solved proved best for full-length strips")


def test_ctrl_c_keeps_the_layout_and_starts_no_further_scenario(cli, monkeypatch):
    def interrupted(problem, stop, **options):
        layout = ls.solve(problem, **options)
        stop.set()
        return layout

    scenarios = [ls.Scenario(name=name, problem=fair(box(0, 0, 6, 9))) for name in "AB"]
    ls.save(ls.Project(scenarios=scenarios), "a.json")
    monkeypatch.setattr("layout_studio.cli.solve.solve", interrupted)
    assert cli("solve a.json --all").status == 0
    assert [one.layout is not None for one in ls.load("a.json").scenarios] == [True, False]


@pytest.mark.parametrize(
    ("side", "distance", "cause"),
    [(9000, "1", "64 megapixels"), (10, "1e20", "too large"), (10, "1e-20", "too small")],
)
def test_pictures_of_impossible_sizes(cli, side, distance, cause):
    image = QImage(side, side, QImage.Format.Format_Mono)
    image.fill(0)
    image.save("plan.png")
    cli("new fair a.json")
    result = cli(f"import plan.png a.json --as underlay --scale 0 0 1 0 {distance}")
    assert (result.status, cause in result.err) == (2, True)


def test_check_lists_violations(cli):
    project = solved(fair(box(0, 0, 6, 3)))
    ls.save(
        project.with_scenario(0, with_problem(project.scenarios[0], fair(box(0, 0, 5, 3)))), "a"
    )
    result = cli("check a")
    assert (result.status, "Stand 2 sticks out" in result.out) == (1, True)


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("solve tiny.json", 1, "fits nowhere"),
        ("check tiny.json", 1, "no layout yet"),
        ("solve missing.json", 2, "missing.json"),
        ("solve tiny.json --scenario X", 2, 'no scenario "X"'),
        ("solve tiny.json --method magic", 2, "magic"),
        ("solve tiny.json --seed one", 2, "--seed"),
        ("solve tiny.json -o nowhere/a.json", 2, "no folder nowhere"),
        ("new fair tiny.json", 2, "already exists"),
        ("slove", 2, "neither a file nor"),
    ],
)
def test_errors_are_one_line_and_lose_nothing(cli, line, status, cause):
    ls.save(project_of(fair(box(0, 0, 1, 1))), "tiny.json")
    before = Path("tiny.json").read_bytes()
    result = cli(line)
    assert (result.status, result.err.count("\n")) == (status, 1)
    assert cause in result.err
    assert Path("tiny.json").read_bytes() == before


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a display.")
def test_only_the_editor_needs_a_display(tmp_path):
    ls.save(solved(fair(box(0, 0, 6, 3))), tmp_path / "a.json")
    screens = "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"
    env = {name: value for name, value in os.environ.items() if name not in screens}

    def run(*arguments):
        command = [sys.executable, "-m", "layout_studio", *arguments]
        return subprocess.run(command, env=env, capture_output=True, text=True, timeout=100)

    assert run("export", tmp_path / "a.json", tmp_path / "a.png").returncode == 0
    editor = run()
    assert (editor.returncode, "Traceback" in editor.stderr) == (2, False)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux lacks Qt's libraries.")
def test_missing_qt_libraries_are_named(cli, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(qt_start, "_loads", lambda library: "cursor" not in library)
    result = cli("")
    assert (result.status, "apt install libxcb-cursor0\n" in result.err) == (2, True)


def test_what_if(cli):
    ls.save(project_of(fair(box(0, 0, 15, 9), zones=[box(0, 0, 3, 6)])), "a.json")
    assert cli("zone-costs a.json").out == "Zone 1 costs 2 stands\n"
    rows = [line.split() for line in cli("sweep a.json aisle 3 9 --count 2").out.splitlines()]
    assert rows == [["aisle", "objective", "status"], ["3", "10", "optimal"], ["9", "6", "optimal"]]


def test_one_feature_of_a_map_of_the_world_comes_in_at_its_true_size(tmp_path, capsys):
    rings = [[(x, 0), (x + 0.001, 0), (x + 0.001, 0.001), (x, 0.001), (x, 0)] for x in (0, 1, 60)]
    features = [
        {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [r]}} for r in rings
    ]
    source, project = tmp_path / "world.geojson", str(tmp_path / "a.layout.json")
    source.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert main(["new", "fair", project]) == 0
    assert main(["import", str(source), project, "--as", "areas", "--feature", "2"]) == 0
    assert "12,309" in capsys.readouterr().out


def test_solving_leaves_a_file_that_changed_meanwhile(tmp_path, monkeypatch, capsys):
    path = tmp_path / "a.layout.json"
    ls.save(project := project_of(fair(box(0, 0, 9, 9))), path)

    def slow_solve(*arguments, **options):
        ls.save(project.replace(name="Edited meanwhile"), path)
        return ls.solve(*arguments, **options)

    monkeypatch.setattr("layout_studio.cli.solve.solve", slow_solve)
    assert main(["solve", str(path)]) == 0
    assert "changed on disk" in capsys.readouterr().err
    assert ls.load(path).name == "Edited meanwhile"
    assert ls.load(tmp_path / "a-solved-1.layout.json").scenarios[0].layout.objective == 6


def test_a_misnamed_axis_is_warned_of_on_standard_error(cli):
    problem = ls.BoxesProblem(
        axes=("x", "height"),
        support=1,
        containers=[{"id": "Bay", "size": (4, 4)}],
        items=[{"id": "Cube", "size": (2, 2)}],
    )
    ls.save(project_of(problem), "bay.layout.json")
    for command in "solve", "check":
        result = cli(f"{command} bay.layout.json")
        assert result.status == 0
        assert 'Warning: No axis is named "z", so the layout ignores support.' in result.err
        assert "axis" not in result.out


def test_a_project_is_made_from_a_preset_in_any_unit(cli):
    assert cli("new container-load a.json --units mm").status == 0
    problem = ls.load("a.json").scenarios[0].problem
    assert (problem.support, problem.containers[0].size) == (0.8, (12_030, 2350, 2390))
    assert cli("new trade-show b.json").status == 0
    assert ls.load("b.json").scenarios[0].problem.stand_types
