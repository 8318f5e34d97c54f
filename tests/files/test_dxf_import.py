import math

import ezdxf
import pytest

import layout_studio as ls
from layout_studio.core.geometry import area_of
from layout_studio.core.shapes import Circle
from layout_studio.files.importers import read_file

SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]


@pytest.fixture
def document():
    return ezdxf.new(units=ezdxf.units.M)


@pytest.fixture
def survey(document, tmp_path):
    def read(**options):
        document.saveas(tmp_path / "a.dxf", **options)
        return read_file(tmp_path / "a.dxf")

    return read


def areas(survey):
    return [sum(map(area_of, feature.shapes)) for feature in survey.features]


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_closed_by_flag_or_by_a_repeated_point(document, survey, fmt):
    space = document.modelspace()
    space.add_lwpolyline(SQUARE, close=True)
    space.add_polyline2d([(x + 20, y) for x, y in [*SQUARE, SQUARE[0]]])
    space.add_lwpolyline([(x + 40, y) for x, y in SQUARE])
    found = survey(fmt=fmt)
    assert areas(found) == [100, 100]
    assert "Skipped 1" in found.notes[0].text


@pytest.mark.parametrize(("bulge", "added"), [(1, 12.5 * math.pi), (-1, -12.5 * math.pi)])
def test_a_bulge_on_the_closing_segment(document, survey, bulge, added):
    points = [(*point, bulge if point == SQUARE[-1] else 0) for point in SQUARE]
    document.modelspace().add_lwpolyline(points, "xyb", close=True)
    assert areas(survey()) == pytest.approx([100 + added], rel=1e-4)


def test_a_mirrored_extrusion(document, survey):
    document.modelspace().add_circle((5, 2), 1, dxfattribs={"extrusion": (0, 0, -1)})
    assert survey().features[0].shapes == (Circle(center=(-5, 2), radius=1),)


def test_a_bow_tie_is_repaired_and_reported(document, survey):
    document.modelspace().add_lwpolyline([(0, 0), (10, 10), (10, 0), (0, 10)], close=True)
    found = survey()
    assert areas(found) == [50]
    assert "crosses itself" in found.notes[0].text


def test_an_unknown_layer_lists_the_known(document, survey):
    document.modelspace().add_circle((0, 0), 1, dxfattribs={"layer": "Trees"})
    assert len(survey().chosen(["TREES"])) == 1
    with pytest.raises(ls.InputError, match=r'"Site".*Trees'):
        survey().chosen(["Site"])


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.dxf", b"", "empty"),
        ("a.dxf", b"hello\nworld\n", "not a DXF"),
        ("a.dwg", b"AC", "as DXF"),
    ],
)
def test_unreadable_files(name, data, cause, tmp_path):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(ls.InputError, match=cause):
        read_file(tmp_path / name)


@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", "\r\n"), ("utf-8-sig", " \r")])
def test_saved_again_by_a_text_editor(document, survey, tmp_path, encoding, ending):
    document.modelspace().add_lwpolyline(SQUARE, close=True, dxfattribs={"layer": "tracé"})
    original, path = survey(), tmp_path / "a.dxf"
    path.write_bytes(path.read_text("utf-8").replace("\n", ending).encode(encoding))
    assert read_file(path).features == original.features
