import math

import ezdxf
import pytest
from ezdxf.math import rational_bspline_from_arc

import layout_studio as ls
from layout_studio.core.geometry import area_of, polygon_geometry
from layout_studio.core.shapes import Circle
from layout_studio.files.importers import read_file
from layout_studio.files.importers.dxf import curves, limits
from tests.support import box, fair, project_of, solved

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
    assert "no outline for 1 line" in found.notes[0].text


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
    assert "1 self-crossing" in found.notes[0].text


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
        ("a.dxf", b"AC1032\0\0", "DWG"),
        ("a.dxf", b"AutoCAD Binary DXF\r\n\x1a\0\1", "not a DXF"),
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


def said(survey):
    return " ".join(note.text for note in survey.notes)


def add_square(space, layer="0", left=0):
    points = [(x + left, y) for x, y in SQUARE]
    return space.add_polyline2d(points, close=True, dxfattribs={"layer": layer})


def test_a_bulge_above_one(document, survey):
    document.modelspace().add_lwpolyline([(1, 0, 0), (0, -1, 0)], "xyb")
    document.modelspace().add_lwpolyline([(0, -1, -1 - 2**0.5), (1, 0, 0)], "xyb")
    assert areas(survey()) == pytest.approx([0.75 * math.pi + 0.5], rel=1e-4)


def test_a_mirrored_arc_joins_a_line(document, survey):
    document.modelspace().add_arc((-5, 0), 2, 0, 180, dxfattribs={"extrusion": (0, 0, -1)})
    document.modelspace().add_line((3, 0), (7, 0))
    assert areas(survey()) == pytest.approx([2 * math.pi], rel=1e-4)


def test_ellipses_splines_solids_and_3d_polylines(document, survey):
    space = document.modelspace()
    space.add_ellipse((0, 0), (3, 4), 0.2)
    space.add_spline().apply_construction_tool(rational_bspline_from_arc((20, 0), 2, 0, 360))
    space.add_solid([(30, 0), (32, 0), (30, 3), (32, 3)])
    space.add_polyline3d([(x + 40, y, x) for x, y in SQUARE], close=True)
    space.add_spline().set_closed([(x + 60, y, 0) for x, y in SQUARE], degree=2)
    around = [math.tau * k / 24 for k in range(24)]
    space.add_spline([(80 + math.cos(a), math.sin(a)) for a in around]).closed = True
    right = [5 * math.pi, 4 * math.pi, 6, 100, 250 / 3, math.pi]
    assert areas(survey()) == pytest.approx(right, rel=1e-4)


@pytest.mark.parametrize("ccw", [True, False])
def test_a_hatch_with_every_kind_of_edge(document, survey, ccw):
    paths = document.modelspace().add_hatch().paths
    edges = paths.add_edge_path()
    edges.add_line((0, 0), (10, 0))
    edges.add_arc((10, 5), 5, -90, 90, ccw=ccw)
    edges.add_spline(control_points=[(10, 10), (5, 16), (0, 10)], degree=2)
    edges.add_ellipse((0, 5), (0, 5), 0.4, 0, 180, ccw=ccw)
    paths.add_polyline_path([(4, 5, 1), (6, 5, 1)])
    assert areas(survey()) == pytest.approx([120 + (12.5 + 5 - 1) * math.pi], rel=1e-4)


@pytest.mark.parametrize("layer", ["0", "Fill"])
def test_a_hatch_does_not_double_its_polyline(document, survey, layer):
    document.modelspace().add_hatch(dxfattribs={"layer": layer}).paths.add_polyline_path(SQUARE)
    add_square(document.modelspace())
    assert len(survey().chosen()) == len(survey().chosen([layer])) == 1


def test_nested_mirrored_blocks_inherit_the_layer(document, survey):
    document.blocks.new("post", base_point=(1, 1)).add_circle((2, 1), 0.5)
    pair = document.blocks.new("pair")
    pair.add_blockref("post", (10, 0), {"xscale": -2, "yscale": 2, "zscale": 0})
    pair.add_blockref("post", (0, 0), {"xscale": 4, "layer": "Ovals"})
    document.modelspace().add_blockref("pair", (0, 100), {"rotation": 90, "layer": "Posts"})
    post, oval = (found := survey()).features
    assert (post.layer, post.shapes) == ("Posts", (Circle(center=(0, 108), radius=1),))
    assert (oval.layer, areas(found)[1]) == ("Ovals", pytest.approx(math.pi, rel=1e-4))


def test_an_array_turns_but_its_spacing_is_not_scaled(document, survey):
    document.blocks.new("post").add_circle((0, 0), 1)
    insert = document.modelspace().add_blockref("post", (0, 0), {"rotation": 90})
    insert.set_scale(2).grid((2, 2), (10, 20))
    centers = {feature.shapes[0].center for feature in survey().features}
    assert centers == {(0, 0), (0, 20), (-10, 0), (-10, 20)}


def test_hidden_layers_come_only_when_named_and_paper_space_not_at_all(document, survey):
    document.layers.add("Old").freeze()
    document.layers.add("Dark").off()
    add_square(document.blocks.new("shed"), "Site", 60)
    document.modelspace().add_blockref("shed", (0, 0), {"layer": "OLD"})
    add_square(document.modelspace(), "Dark", 20)
    add_square(document.modelspace(), "Site")
    add_square(document.paperspace(), "Site", 40)
    found = survey()
    assert [len(found.chosen(names)) for names in ([], ["Old"], ["Dark", "Site"])] == [1, 1, 2]
    assert "Dark, Old" in said(found)
    assert "paper space" in said(found)


def test_paper_space_stands_in_for_an_empty_model(document, survey):
    add_square(document.paperspace())
    assert areas(survey()) == [100]


def test_walls_close_with_a_door_on_another_layer(document, survey):
    document.modelspace().add_lwpolyline(SQUARE, dxfattribs={"layer": "Walls"})
    document.modelspace().add_line(SQUARE[0], SQUARE[-1], dxfattribs={"layer": "Doors"})
    assert [area_of(one.shapes[0]) for one in survey().chosen()] == [100]


@pytest.mark.parametrize(("code", "units", "side"), [(0, None, 10), (7, "m", 1e4), (10, "ft", 30)])
def test_declared_units(document, survey, code, units, side):
    document.units = code
    add_square(document.modelspace())
    found = survey()
    assert (found.units, areas(found)) == (units, [side**2])
    assert side * found.factor_to("m", true_units="cm") == pytest.approx(0.1)


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_code_pages(version, fmt, tmp_path):
    document = ezdxf.new(version)
    document.encoding = "cp1251"
    add_square(document.modelspace(), "План é 图")
    document.saveas(tmp_path / "a.dxf", fmt=fmt)
    assert read_file(tmp_path / "a.dxf").layers == ["План é 图"]


@pytest.mark.parametrize(
    ("ending", "note"),
    [
        ("0|LINE|10", "cut short"),
        ("junk|0|ENDSEC|0|EOF", "unreadable lines"),
        ("0|LINE|10|nan|20|0|11|1|21|1|0|ENDSEC|0|EOF", "impossible coordinates"),
        ("0|SPLINE|0|ENDSEC|0|EOF", "1 damaged record"),
        ("0|INSERT|2|gone|0|ENDSEC|0|EOF", "missing or external"),
    ],
)
def test_damaged_files_without_a_header(ending, note, tmp_path):
    text = "0|SECTION|2|ENTITIES|0|CIRCLE|10|1,5|20|0|40|2|" + ending
    (tmp_path / "a.dxf").write_text(text.replace("|", "\n"))
    found = read_file(tmp_path / "a.dxf")
    assert (found.units, found.features[0].shapes) == (None, (Circle(center=(1.5, 0), radius=2),))
    assert note in said(found)


@pytest.mark.parametrize(
    ("levels", "copies", "cause"), [(40, 1, "32 levels"), (25, 2, "250,000 lines")]
)
def test_deep_and_explosive_blocks(document, survey, levels, copies, cause):
    document.blocks.new("0").add_line((0, 0), (1, 1))
    for level in range(levels):
        block = document.blocks.new(str(level + 1))
        for copy in range(copies):
            block.add_blockref(str(level), (copy, 0))
    document.modelspace().add_blockref(str(levels), (0, 0))
    with pytest.raises(ls.InputError, match=cause):
        survey()


@pytest.mark.parametrize(("side", "cause"), [(30_000, "lines"), (400, "vertices")])
def test_huge_arrays(document, survey, side, cause):
    document.blocks.new("post").add_circle((0, 0), 1)
    document.modelspace().add_blockref("post", (0, 0)).grid((side, side), (3, 3))
    with pytest.raises(ls.InputError, match=f"limit of .* {cause}"):
        survey()


@pytest.mark.parametrize("cause", ["values", "records", "lines"])
def test_a_huge_file_is_refused_before_it_is_loaded(document, survey, monkeypatch, cause):
    for x in range(3):
        document.modelspace().add_line((x, 0), (x, 1))
    monkeypatch.setattr(limits, f"MOST_{cause.upper()}", 2)
    monkeypatch.delattr("ezdxf.recover.Recover")
    with pytest.raises(ls.InputError, match=f"a.dxf has more than the limit of 2 {cause}"):
        survey()


def test_a_polyline_of_too_many_arcs_is_refused_before_they_are_made(document, survey, monkeypatch):
    document.modelspace().add_lwpolyline([(x, 0, 1000) for x in range(30_000)], "xyb")
    monkeypatch.delattr(curves, "arc")
    with pytest.raises(ls.InputError, match=r"limit of .* vertices"):
        survey()


@pytest.mark.parametrize(
    ("header", "units"), [("", None), ("0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC", "mm")]
)
def test_a_polyline_in_a_file_that_states_no_version(tmp_path, header, units):
    triangle = "100 AcDbEntity 8 0 100 AcDbPolyline 90 3 70 1 10 0 20 0 10 4 20 0 10 4 20 5"
    tags = f"{header} 0 SECTION 2 ENTITIES 0 LWPOLYLINE {triangle} 0 ENDSEC 0 EOF"
    (tmp_path / "a.dxf").write_text("\n".join(tags.split()))
    found = read_file(tmp_path / "a.dxf")
    assert (areas(found), found.units, found.notes) == ([10], units, [])


def test_a_block_that_contains_itself(document, survey):
    document.blocks.new("a").add_blockref("b", (0, 0))
    document.blocks.new("b").add_blockref("A", (0, 0))
    document.modelspace().add_blockref("a", (0, 0))
    with pytest.raises(ls.InputError, match="contains itself"):
        survey()


def test_an_exported_fair_comes_back(tmp_path):
    site = box(0, 0, 30, 21).replace(holes=(box(20, 10, 24, 14).points,))
    tree = Circle(center=(8, 8), radius=1.5)
    project = solved(fair(site, zones=[tree]))
    ls.export(project, tmp_path / "a.dxf")
    found = read_file(tmp_path / "a.dxf")
    [area], [zone] = found.chosen(["Areas"]), found.chosen(["Zones"])
    assert polygon_geometry(area.shapes[0]).equals(polygon_geometry(site))
    assert (found.units, zone.shapes) == ("m", (tree,))
    stands = [area_of(one.shapes[0]) for one in found.chosen(["Stands"])]
    assert stands == pytest.approx([9] * len(project.scenarios[0].layout.placements))


def test_an_exported_zone_inside_another_comes_back_as_no_hole(tmp_path):
    zones = [box(0, 0, 9, 9), box(2, 2, 4, 4)]
    ls.export(project_of(fair(box(0, 0, 30, 21), zones=zones)), tmp_path / "a.dxf")
    assert [one.area for one in read_file(tmp_path / "a.dxf").chosen(["Zones"])] == [81, 4]


def test_text_names_the_outline_that_it_stands_in_or_next_to(document, survey):
    space = document.modelspace()
    space.add_lwpolyline([(10 * x, 10 * y) for x, y in SQUARE], close=True)
    for left in (0, 20, 40, 60, 80):
        ring = [(x + left, y) for x, y in SQUARE]
        space.add_lwpolyline(ring, close=True, dxfattribs={"layer": "Rooms"})
    space.add_circle((5, 6), 0.3, dxfattribs={"layer": "Columns"})
    document.layers.add("Old").freeze()
    for text, at, height, layer in (
        ("24.5", (4, 2), 2, "Text"),
        ("tiled", (4, 3), 0.5, "Text"),
        ("Café", (4, 5), 1, "Text"),
        ("Exit 1", (42, 11), 1, "Text"),
        ("Scale 1:100", (50, 50), 1, "Text"),
        ("Store", (85, 5), 1, "Old"),
    ):
        space.add_text(text, height=height, dxfattribs={"insert": at, "layer": layer})
    space.add_mtext(r"{\C1;WC}\PWest", dxfattribs={"insert": (22, 5), "layer": "Text"})
    document.blocks.new("Tag")
    space.add_blockref("Tag", (62, 5)).add_attrib("NAME", "Stage", (62, 5))
    found = survey()
    names = [one.name for one in found.features]
    assert names == ["0", "Café", "WC West", "Exit 1", "Stage", "Rooms", "Columns"]
    assert "Layers without lines: skipped 4 × TEXT." in found.notes_on([])
