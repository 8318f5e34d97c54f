import csv

import ezdxf
import numpy as np
import openpyxl
import pytest
import trimesh
from PySide6.QtGui import QImage

import layout_studio as ls
from layout_studio.cli import main
from tests.support import box, case, fair, project_of, solved

NAME = r"=1+1 <b>\P é 市"


def load(*pieces):
    """Each piece is a name, a lowest corner and a size, in a van of 400 by 200 by 200 cm."""
    problem = ls.BoxesProblem.blank().replace(
        containers=[{"id": "Van", "size": (400, 200, 200)}],
        items=[{"id": name, "size": size, "mass": 5} for name, _, size in pieces],
    )
    placements = [
        {
            "item": name,
            "container": "Van",
            "center": np.add(low, np.divide(size, 2)).tolist(),
            "size": size,
        }
        for name, low, size in pieces
    ]
    return project_of(problem, ls.Layout(placements=placements), units="cm")


@pytest.fixture
def bridge():
    return load(
        (NAME, (0, 0, 100), (300, 100, 50)),
        ("Near leg", (200, 0, 0), (100, 100, 100)),
        ("Far leg", (0, 0, 0), (100, 100, 100)),
    )


def test_a_workbook_keeps_names_as_text_and_loads_supports_first(bridge, tmp_path):
    ls.export(bridge, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["Loading order", "Containers", "Summary"]
    rows = list(book.active.iter_rows(min_row=2, max_col=4, values_only=True))
    assert rows == [("Far leg", "Van", 1, 0), ("Near leg", "Van", 2, 200), (NAME, "Van", 3, 0)]
    assert book.active["A4"].data_type == "s"
    assert ("Mass", 15, "kg") in book["Summary"].values


def test_a_workbook_carries_the_warnings(tmp_path):
    clash = load(("A", (0, 0, 0), (9, 9, 9)), ("B", (5, 0, 0), (9, 9, 9)))
    (warning,) = ls.export(clash, tmp_path / "a.xlsx")
    assert ("Warning", warning, None) in openpyxl.load_workbook(tmp_path / "a.xlsx")[
        "Summary"
    ].values


def test_a_csv_holds_the_table_that_is_asked_for(tmp_path, capsys):
    project = solved(case("line-8x2").problem)
    ls.save(project, path := tmp_path / "a.layout.json")
    assert main(["export", str(path), str(tmp_path / "a.csv"), "--table", "links"]) == 0
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    total = sum(float(row["Cost"]) for row in rows)
    assert total == pytest.approx(project.scenarios[0].layout.objective)
    assert main(["export", str(path), str(tmp_path / "a.csv"), "--table", "legs"]) == 2
    assert "objects, links" in capsys.readouterr().err


def test_glb_is_in_metres_with_y_up(bridge, tmp_path):
    ls.export(bridge, tmp_path / "a.glb")
    model = trimesh.load(tmp_path / "a.glb")
    assert set(model.graph.nodes_geometry) == {"Van", NAME, "Near leg", "Far leg"}
    assert model.geometry[NAME].bounds == pytest.approx(np.array([(0, 1, -1), (3, 1.5, 0)]))


def test_stl_holds_the_items_facing_outwards(bridge, tmp_path):
    ls.export(bridge, tmp_path / "a.stl")
    assert trimesh.load(tmp_path / "a.stl").volume == pytest.approx(3.5e6)


def test_dxf_has_dimensions_and_meshes(bridge, tmp_path):
    ls.export(bridge, tmp_path / "a.dxf")
    document = ezdxf.readfile(tmp_path / "a.dxf")
    audit, space = document.audit(), document.modelspace()
    assert not audit.has_errors and not audit.has_fixes
    assert [one.get_measurement() for one in space.query("DIMENSION")] == pytest.approx([400, 200])
    tops = [max(z for *_, z in mesh.vertices) for mesh in space.query("MESH[layer=='3D Items']")]
    assert tops == [150, 100, 100]


def test_the_matrix_as_an_array_and_as_a_picture(tmp_path):
    project = project_of(fair(box(0, 0, 3, 2), zones=[box(0, 0, 1, 1)], cell=1))
    assert ls.export(project, tmp_path / "a.npy") == []
    assert np.load(tmp_path / "a.npy").tolist() == [[0, 1, 1], [1, 1, 1]]
    ls.export(project, tmp_path / "a.matrix.png")
    image = QImage(str(tmp_path / "a.matrix.png"))
    assert [image.pixelColor(0, y).name() for y in range(image.height())] == ["#ffffff", "#000000"]


@pytest.mark.parametrize(
    ("name", "need"), [("a.glb", "three dimensions"), ("a.geojson", "imported from a map")]
)
def test_a_format_that_does_not_suit_says_what_it_needs(name, need, tmp_path):
    with pytest.raises(ls.InputError, match=need):
        ls.export(project_of(fair(box(0, 0, 9, 9))), tmp_path / name)
