import zipfile

import pytest

from layout_studio.core.errors import InputError
from layout_studio.files.importers import read_file
from layout_studio.files.importers.maps import bundles, records
from layout_studio.files.importers.survey import ReadOptions
from tests.files.map_files import (
    UTM,
    areas,
    moved_to,
    notes,
    plot,
    square,
    true_area,
    write_shapefile,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "parks.shp"


def zipped(folder, *prefixes, method=zipfile.ZIP_DEFLATED):
    files = list(folder.iterdir())
    with zipfile.ZipFile(folder / "all.zip", "w", method) as archive:
        archive.writestr("__MACOSX/._parks.shp", "not a shapefile")
        for prefix in prefixes:
            for file in files:
                archive.write(file, prefix + file.name)
    return folder / "all.zip"


def test_utm_keeps_its_metres_about_a_local_origin(path):
    survey = read_file(write_shapefile(path, [square()], names=["Green"]))
    assert (survey.units, survey.notes, survey.features[0].name) == ("m", [], "Green")
    assert (survey.georeference.crs, survey.georeference.origin) == (UTM, square()[0])
    assert survey.features[0].shapes[0].bounds == (0, 0, 100, 100)


@pytest.mark.parametrize(
    ("crs", "place"),
    [
        ("EPSG:4326", (10, 56)),
        ("EPSG:3857", (10, 56)),
        ("EPSG:3857", (10, 0)),
        ("EPSG:2263", (-74, 40.7)),  # US survey feet
        ("EPSG:3035", (-9, 39)),  # True areas, but wrong lengths
        (UTM, (25, 45)),  # Far outside its zone
    ],
)
def test_other_systems_become_true_metres(path, crs, place):
    ring = plot(*place)
    survey = read_file(write_shapefile(path, [moved_to(crs, ring)], crs=crs))
    assert areas(survey) == pytest.approx([true_area(ring)], rel=1e-4)
    assert "aeqd" in survey.georeference.crs


@pytest.mark.parametrize("outer", [1, -1])
@pytest.mark.parametrize("inner", [1, -1])
def test_holes_and_islands_whichever_way_they_wind(path, outer, inner):
    rings = [square(50, 10, 10)[::inner], square()[::outer], square(10, 20, 20), square(5, 200)]
    assert areas(read_file(write_shapefile(path, rings))) == [10_000 - 2500 + 100 + 25]


def test_invalid_shapes_are_repaired(path):
    a, b, c, d, _ = square()
    overlapping, protruding_hole = [square(), square(50, 60)], [square(), square(50, 60)[::-1]]
    survey = read_file(write_shapefile(path, [[a, c, b, d, a]], overlapping, protruding_hole))
    assert areas(survey) == [5000, 10_500, 8000]
    assert "3 features (0, 1, 2)" in notes(survey)


@pytest.mark.parametrize("kind", ["polyz", "polym", "line", "linez", "linem"])
def test_heights_measures_and_closed_lines(path, kind):
    ring = [(*point, 7) for point in square()] if kind != "line" else square()
    assert areas(read_file(write_shapefile(path, [ring], kind=kind))) == [10_000]


def test_open_lines_are_linework(path):
    survey = read_file(write_shapefile(path, [square()[:3]], kind="line"))
    assert areas(survey) == [0]
    assert survey.linework["parks"][0].tolist() == [[0, 0], [0, 100], [100, 100]]


def test_null_and_deleted_records_keep_their_index(path):
    write_shapefile(path, [square()], None, [square(10)], names=["Gone", "", "Kept"])
    table = path.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace(b"\r park", b"\r*park"))
    survey = read_file(path)
    assert areas(survey) == [0, 0, 100]
    assert survey.chosen(indices=[2])[0].name == "Kept"


@pytest.mark.parametrize(
    ("name", "encoding", "declared"),
    [
        ("Møllepark", "latin-1", None),
        ("Café", "latin-1", "UTF-8"),
        ("Città", "utf-8", None),
        ("公园", "gbk", "936"),
        ("Łąka", "cp1250", "ANSI 1250"),
        ("Łąka", "iso8859-2", "88592"),
        ("Møllepark", "latin-1", "nonsense"),
    ],
)
def test_names_in_any_encoding(path, name, encoding, declared):
    write_shapefile(path, [square()], names=[name], encoding=encoding)
    if declared:
        path.with_suffix(".cpg").write_text(declared)
    survey = read_file(path)
    assert survey.features[0].name == name
    assert ("Western European" in notes(survey)) == (encoding == "latin-1")


@pytest.mark.parametrize("ending", [".shx", ".dbf", ".prj"])
@pytest.mark.parametrize("empty", [False, True])
def test_a_missing_companion(path, ending, empty):
    companion = write_shapefile(path, [square()]).with_suffix(ending)
    companion.write_bytes(b"") if empty else companion.unlink()
    survey = read_file(path)
    assert areas(survey) == [10_000]
    assert bool(survey.notes) == (ending != ".shx")
    assert (survey.units is None) == (survey.georeference is None) == (ending == ".prj")


def test_what_is_assumed_without_a_prj_is_said(path):
    degrees = read_file(write_shapefile(path, [plot()], crs=None))
    assert areas(degrees) == pytest.approx([true_area(plot())], rel=1e-4)
    assert "read as longitude and latitude" in notes(degrees)
    hall = read_file(write_shapefile(path, [[(0, 0), (0, 20), (30, 20), (30, 0)]], crs=None))
    assert (areas(hall), hall.units) == ([600], None)
    write_shapefile(path, [square()], crs=None)
    named = read_file(path, ReadOptions(crs=UTM))
    second = read_file(path, ReadOptions(georeference=named.georeference))
    assert second.features == named.features
    assert "read in the project's" in notes(second)


def test_a_wrong_prj_is_refused_until_it_is_overridden(path):
    write_shapefile(path, [square()], crs="EPSG:4326")
    with pytest.raises(InputError, match="cannot be in WGS 84"):
        read_file(path)
    path.with_suffix(".prj").write_text("rubbish")
    with pytest.raises(InputError, match=r"parks\.prj is no known reference system"):
        read_file(path)
    assert areas(read_file(path, ReadOptions(crs=UTM))) == [10_000]


def test_upper_case_endings(path):
    for file in list(write_shapefile(path, [square()], names=["Green"]).parent.iterdir()):
        file.rename(file.with_suffix(file.suffix.upper()))
    survey = read_file(path.with_suffix(".SHP"))
    assert (survey.features[0].name, survey.georeference.crs) == ("Green", UTM)


def test_a_zip_of_layers_in_different_systems(path):
    write_shapefile(path, [square()])
    pond = moved_to("EPSG:3857", square(10, 20, 30), UTM)
    write_shapefile(path.with_stem("ponds"), [pond], crs="EPSG:3857")
    survey = read_file(zipped(path.parent, "data/gis/"))
    assert survey.layers == ["parks", "ponds"]
    assert survey.features[1].shapes[0].bounds == pytest.approx((20, 30, 30, 40), abs=1e-3)


def test_layers_of_one_name_are_told_apart_by_folder(path):
    write_shapefile(path, [square()])
    assert read_file(zipped(path.parent, "old/", "new\\")).layers == ["new/parks", "old/parks"]


def test_limits(path, monkeypatch):
    archive = zipped(write_shapefile(path, [square()]).parent, "")
    monkeypatch.setattr(records, "MOST_VERTICES", 5)
    assert len(read_file(archive).features) == 1
    monkeypatch.setattr(records, "MOST_VERTICES", 4)
    monkeypatch.delattr("shapefile.Reader")  # Nothing is unpacked first.
    with pytest.raises(InputError, match="4 vertices"):
        read_file(archive)
    monkeypatch.setattr(bundles, "MOST_UNZIPPED_MEGABYTES", 0)
    with pytest.raises(InputError, match="unpacks to more"):
        read_file(archive)


def test_a_method_of_packing_that_cannot_be_held_to_the_limit_is_refused(path):
    archive = zipped(write_shapefile(path, [square()]).parent, "", method=zipfile.ZIP_BZIP2)
    with pytest.raises(InputError, match="no ordinary zip archive"):
        read_file(archive)


@pytest.mark.parametrize("length", [10, 100, 150, -1])
def test_files_that_are_cut_short(path, length):
    archive = zipped(write_shapefile(path, [square()], [square()]).parent, "")
    for file in (path, archive):
        file.write_bytes(file.read_bytes()[:length])
        with pytest.raises(InputError, match="damaged"):
            read_file(file)


def test_a_damaged_table_costs_only_the_names(path):
    write_shapefile(path, [square()]).with_suffix(".dbf").write_text("rubbish")
    survey = read_file(path)
    assert (areas(survey), survey.features[0].name) == ([10_000], "parks 0")
    assert "damaged" in notes(survey)
