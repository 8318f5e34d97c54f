import csv
from xml.etree import ElementTree

import ezdxf
import pytest
from PySide6.QtGui import QImage

import layout_studio as ls
from layout_studio.core.bundled import bundled
from layout_studio.core.drawing import Role
from layout_studio.core.shapes import Circle
from layout_studio.editing.entries import with_problem
from layout_studio.files.exporters import EXPORT_FORMATS
from layout_studio.files.exporters.content import ExportContent
from layout_studio.rendering.palette import LIGHT
from tests.support import box, fair, project_of, solved

NAME = r"=<b>\P é 市"


@pytest.fixture
def project():
    zone = {"id": NAME, "shape": Circle(center=(30, 5), radius=4)}
    project = solved(fair(box(0, 0, 15, 9), zones=[zone]), units="ft")
    first, *others = project.scenarios[0].layout.placements
    layout = ls.Layout(placements=(first.replace(label=NAME), *others))
    return project.with_scenario(0, project.scenarios[0].replace(layout=layout))


def test_dxf(project, tmp_path):
    assert ls.export(project, tmp_path / "a.dxf") == []
    document = ezdxf.readfile(tmp_path / "a.dxf")
    space = document.modelspace()
    assert not document.audit().has_errors
    assert document.units == ezdxf.units.FT
    stands = space.query("LWPOLYLINE[layer=='Stands']")
    assert len(stands) == 12
    assert sorted(stands[0].get_points("xy")) == [(0, 0), (0, 3), (3, 0), (3, 3)]
    assert space.query("CIRCLE[layer=='Zones']")[0].dxf.radius == 4
    assert NAME in [text.plain_text() for text in space.query("TEXT")]


def sample_as_dxf(name, folder):
    ls.export(ls.load(bundled("sample_projects") / f"{name}.layout.json"), folder / "a.dxf")
    return ezdxf.readfile(folder / "a.dxf").modelspace()


def test_the_plans_of_racks_lie_clear_of_their_solids(tmp_path):
    space = sample_as_dxf("satellite-module", tmp_path)
    front = min(y for mesh in space.query("MESH") for _, y, _ in mesh.vertices)
    racks = space.query("CIRCLE[layer=='Racks']")
    assert max(rack.dxf.center.y + rack.dxf.radius for rack in racks) < front


def test_a_line_has_only_its_length_dimensioned(tmp_path):
    (dimension,) = sample_as_dxf("petrochemical-line", tmp_path).query("DIMENSION")
    assert dimension.dxf.angle == 0


def test_svg(project, tmp_path):
    ls.export(project, tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert len(root.findall("{*}g[@class='Stands']/{*}polygon")) == 12
    assert NAME in [text.text for text in root.findall(".//{*}text")]


def test_png(project, tmp_path):
    ls.export(project, tmp_path / "a.PNG")
    image = QImage(str(tmp_path / "a.PNG"))
    colours = [image.pixelColor(x, 100).name() for x in range(image.width())]
    assert colours.count(LIGHT.role_style(Role.ITEM).fill) > image.width() / 4


def test_csv(project, tmp_path):
    ls.export(project, tmp_path / "a.csv")
    header, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert header[:3] == ["Stand", "x (ft)", "y (ft)"]
    assert rows[0] == ["1", "1.5", "1.5", "3", "3", "180", f"'{NAME}", "yes"]
    assert len(rows) == 12


def test_a_stale_or_broken_layout_says_so(tmp_path):
    project = solved(fair(box(0, 0, 15, 9)))
    changed = with_problem(project.scenarios[0], fair(box(0, 0, 14, 9)))
    warnings = ls.export(project.with_scenario(0, changed), tmp_path / "a.svg")
    assert "out of date" in warnings[0]
    assert "3 violations" in warnings[1]
    assert warnings[0] in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize(("name", "cause"), [("a.doc", r"\.dxf"), ("a.svg", "nothing to draw")])
def test_refusals(name, cause, tmp_path):
    with pytest.raises(ls.InputError, match=cause):
        ls.export(project_of(fair()), tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "sample", sorted(bundled("sample_projects").iterdir()), ids=lambda p: p.name
)
def test_every_sample_goes_out_in_every_format(sample, tmp_path):
    project = ls.load(sample)
    plan = ExportContent(project, project.scenarios[0])
    for one in (one for one in EXPORT_FORMATS if one.shows_layout and one.suits(plan)):
        assert ls.export(project, tmp_path / f"a{one.suffix}") == []
        assert (tmp_path / f"a{one.suffix}").stat().st_size > 100
