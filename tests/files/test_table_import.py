import io
import zipfile

import openpyxl
import pytest

import layout_studio as ls
from layout_studio.cli import main
from layout_studio.files.importers import csv_table, grid, xlsx_table
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.project import Project

CLEAN = "id,length,width,height,mass,quantity\nCafé,1.2,0.8,1,1250.5,2\nGröße,0.6,0.4,0.25,12,1\n"
CRATES = [("Café", (1.2, 0.8, 1), 1250.5, 2), ("Größe", (0.6, 0.4, 0.25), 12, 1)]
MACHINES = "Name,Length\nSaw,2\nMill,3\nOven,4\n"


class Importer:
    """Imports through the command line, and keeps what it said."""

    def __init__(self, folder, capsys):
        self.folder, self.capsys, self.path = folder, capsys, folder / "p.layout.json"
        self.start("boxes")

    def start(self, kind):
        assert main(["new", kind, str(self.path), "--force"]) == 0

    def run(self, content, role="items", *options):
        data = content.encode() if isinstance(content, str) else content
        file = self.folder / ("table.xlsx" if data.startswith(b"PK") else "table.csv")
        file.write_bytes(data)
        self.capsys.readouterr()
        status = main(["import", str(file), str(self.path), "--as", role, *options])
        self.said = self.capsys.readouterr().err
        return status

    def __call__(self, content, role="items", *options):
        assert self.run(content, role, *options) == 0, self.said
        return getattr(ls.load(self.path).scenarios[0].problem, role)

    def refusal(self, content, role="items", *options):
        before = self.path.read_bytes()
        assert self.run(content, role, *options) == 2
        assert self.path.read_bytes() == before
        return self.said


@pytest.fixture
def imported(tmp_path, capsys):
    return Importer(tmp_path, capsys)


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def rewritten(data, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def facts(items):
    return [(item.id, item.size, item.mass, item.quantity) for item in items]


QUIRKS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "split accents": CLEAN.replace("é", "e\u0301"),
    "wide digits": CLEAN.replace("0.8", "\uff10\uff0e\uff18"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " , "),
    "declared separator": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands": CLEAN.replace("1250.5", '"1,250.5"'),
    "titles and totals": f"Packing list, May\n\n{CLEAN}\n,,,,1262.5,3\nTotal,,,,,3\nSigned: Ann\n",
    "header again": CLEAN.replace("Größe", CLEAN.split()[0] + "\nGröße"),
    "German": "Bezeichnung;LÄNGE [mm];Breite in cm;Höhe (m);Gewicht [t];Anzahl\n"
    "Café;1.200;80;1;1,2505;2\nGröße;600;40;0,25;0,012;1",
    "French": "Qté;Nom;Longueur;Largeur;Hauteur;Poids\n"
    "2;Café;1,2;0,8;1;1\u202f250,5\n1;Größe;0,6;0,4;0,25;12",
    "Spanish": CLEAN.replace(CLEAN.split()[0], "Nombre,Largo,Ancho,Alto,Peso,Cantidad"),
    "short": CLEAN.replace(CLEAN.split()[0], "SKU,L,W,H,kg,Qty"),
    "units in cells": "Item,itemLength,width_cm,H,Gross weight,pcs\n"
    "Café,1200 mm,80,1m,1.2505 t,2 pcs\nGröße,60cm,0.4 m,250 mm,12000 g,",
    "row of units": "id,L,W,H,Mass,Qty\n,cm,cm,cm,kg,\n"
    "Café,120,80,100,1250.5,2\nGröße,60,40,25,12,1",
    "size in one cell": "Name;Size;Weight;Qty\nCafé;120 × 80 × 100 cm;1250,5;2\n"
    "Größe;0,6m x 0,4m*250mm;12;1",
    "size in another order": "Name;Maße (B x H x T) in cm;Bruttogewicht/kg;Stückzahl\n"
    "Café;80X100X120;1250,5;2\nGröße;40X25X60;12;1",
    "footprint and height": "id,Thread,Pallet footprint,H,Total weight,No. of pieces\n"
    "Café,8x20,1.2x0.8,1,2501,2\nGröße,,0.6x0.4,0.25,12,1",
    "net, gross and total": "Name,L,W,H,Weight (total),N.W.,G.W. kg/pc,Qty pcs\n"
    "Café,1.2,0.8,1,?,1200,1250.5,2\nGröße,0.6,0.4,0.25,?,10,12,1",
    "two languages": CLEAN.replace(
        CLEAN.split()[0], "品名Name,Länge / Length,宽 Width,Hoogte,Peso,数量 Qty"
    ),
    "header in two rows": "Item,Inner (cm),,,Outer dimensions (cm),,,Weight,Qty\n,L,W,H,L,W,H,,\n"
    "Café,1,1,1,120,80,100,1250.5,2\nGröße,1,1,1,60,40,25,12,1",
    "units in columns": "id,L,W,H,Units,Weight,Weight UOM,Qty\n"
    "Café,1200,800,1000,MM,1.2505,t,2\nGröße,60,40,25,cm,12,kg,1",
    "unit in the title": "Packing list (all sizes in cm)\nid,L,W,H,Mass,Qty\n"
    '="Café",120,80,100,1250.5,2\nGröße,60,40,25,12,1',
    "positions beside sizes": "id,x,y,z,Width,Depth,Height,kg,n\n"
    "Café,5,5,5,0.8,1.2,1,1250.5,2\nGröße,5,5,5,0.4,0.6,0.25,12,1",
    **{page: CLEAN.replace("length", "Länge").encode(page) for page in ("cp850", "mac_roman")},
    "workbook at B4": workbook(
        Cover=[["Offer", "May"]],
        List=[
            ["Packing list"],
            [],
            [],
            [None, "Name", "Length (mm)", "Width", "Height", "Weight", "Qty"],
            [None, "Café", 1200, 800, 1000, 1250.5, 2],
            [],
            [None, "Größe", "600", 400, 250, 12, 1],
            [None, "Total", None, None, None, "=SUM(F5:F7)"],
        ],
    ),
}


@pytest.mark.parametrize("quirk", QUIRKS)
def test_a_quirk_gives_the_same_as_a_clean_file(imported, quirk):
    assert facts(imported(QUIRKS[quirk])) == CRATES


@pytest.mark.parametrize(
    ("name", "encoding"), [("水泵", "gbk"), ("Фильтр центробежный", "cp1251"), ("=1+1", "ascii")]
)
def test_names_stay_as_they_are(imported, name, encoding):
    assert imported(f"id,L,W,H\n{name},1,1,1".encode(encoding))[0].id == name


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A;1,250;1;1", 'Row 3, column B (L): "1,250" could be 1250 or 1.25'),
        ("A;1.250;1;1", '"1.250" could be 1250 or 1.25'),
        ("A;1;wide;1", 'Row 3, column C (W): "wide" is not a number'),
        ("A;1;1.2.3;1", "is not a number"),
        ("A;1;1;", "Row 3, column D (H): a value is missing"),
        ("A;1;-1;1", "should be more than 0"),
        ("A;1;1e999;1", "too large"),
        ("A;1;1 kg;1", '"kg" is not one of the units of length'),
        ("A;1;1;1;2,5", "should be a whole number"),
        ('"A;1;1;1\nB;1;1;1', "Row 3 of table.csv has a quotation mark"),
        ("", "has no items below its header"),
    ],
)
def test_a_fault_names_its_cell(imported, rows, message):
    assert message in imported.refusal(f"List\nid;L;W;H;Qty\n{rows}")


def test_the_apostrophe_that_guards_a_name_is_dropped(imported):
    items = imported("id,L,W,H\n'=1+1,1,1,1\n't Hoekje,1,1,1")
    assert [item.id for item in items] == ["=1+1", "'t Hoekje"]


def test_a_decimal_comma_cannot_shift_the_cells(imported):
    assert "Row 2 has more cells" in imported.refusal("id,L,W,H\nA,1,5,2,3")


def test_options_correct_the_match(imported):
    table = "Ref;Long side;W;H;Gross;Weight\nA;1,250;500;400;10;7"
    assert "No column was found for: length" in imported.refusal(table)
    columns = "--column", "length=long side", "--column", "mass=E"
    numbers = "--decimal", "point", "--units", "mm", "--mass-units", "lb"
    assert facts(imported(table, "items", *columns, *numbers)) == [
        ("A", (1.25, 0.5, 0.4), 4.5359237, 1)
    ]
    assert "Columns not used: Weight." in imported.said
    assert 'no column "Net"' in imported.refusal(table, "items", "--column", "mass=Net")


def test_a_size_under_an_unknown_header_is_chosen_side_by_side(imported):
    table = "Name,Crate\nA,3x2x1\nB,3x2"
    assert "has: Name, Crate, Crate 1, Crate 2, Crate 3." in imported.refusal(table)
    columns = "--column=length=Crate 3", "--column=width=Crate 2", "--column=height=Crate 1"
    assert "Row 3, column B (Crate 3): a value is" in imported.refusal(table, "items", *columns)
    assert imported(f"{table}x4", "items", *columns)[1].size == (4, 2, 3)


def test_a_table_without_a_header_keeps_its_first_row(imported):
    table = "A,1,2,3\nBig box,2,3,4,\n"
    assert "has no header" in imported.refusal(table)
    items = imported(table, "items", "--column=length=B", "--column=width=C", "--column=height=D")
    assert [item.size for item in items] == [(1, 2, 3), (2, 3, 4)]


def test_feet_and_inches(imported):
    (item,) = imported('L;W;H\n4\' 6";3 ft 2 1/2 in;1/2"')
    assert item.size == pytest.approx((54 * 0.0254, 38.5 * 0.0254, 0.0127))


def test_a_container_takes_its_inner_size(imported):
    table = "Typ;Außenmaße;Innenmaße;Preis\n20';6,1x2,4x2,6;5,9x2,3x2,4;1.200,- €"
    assert [(c.size, c.cost) for c in imported(table, "containers")] == [((5.9, 2.3, 2.4), 1200)]


def test_two_axes_take_a_width_and_a_height(imported):
    project = Project.blank("boxes")
    flat = project.scenarios[0].replace(problem=BoxesProblem(axes=("x", "y")))
    ls.save(project.with_scenario(0, flat), imported.path)
    assert imported("Height,Width\n1,2")[0].size == (2, 1)


def test_a_list_of_numbered_items_is_no_matrix(imported):
    imported.start("line")
    imported("id,L\n1,1\n2,1\n3,1")
    assert "No column was found" in imported.refusal("i,j,c\n1,2,3\n2,3,3\n3,1,2", "links")


def test_assumed_units_are_reported(imported):
    imported(CLEAN)
    assert "Lengths with no unit were read in m." in imported.said
    assert '"ton" is not one of' in imported.refusal("L,W,H,Weight (tons)\n1,1,1,1")


def test_a_stray_byte_and_a_missing_mass_are_reported(imported):
    items = imported("id,L,W,H,kg\nGrößé café,1,1,1,n/a\n".encode() + b"B\xff,1,1,1,2")
    assert (items[0].id, items[0].mass) == ("Größé café", 0)
    assert "was read as utf-8" in imported.said
    assert "Column E (kg) has cells with no value" in imported.said


def test_identical_rows_fold_and_repeated_names_spare_later_ones(imported):
    table = "id,L,W,H\nA1,1,1,1\nA1,1,1,1\nA2,2,1,1"
    assert [item.id for item in imported(table)] == ["A1", "A1 2", "A2"]
    imported.start("boxes")
    folded = imported(table, "items", "--fold")
    assert [(item.id, item.quantity) for item in folded] == [("A1", 2), ("A2", 1)]


def test_turns(imported):
    items = imported(
        "L,W,H,forced_orientation,Rotate,This side up\n"
        "3,2,1,n,,\n3,2,1,w,,\n3,2,1,,any,\n3,2,1,,yes,no\n3,2,1,,xz,\n3,2,1,,no,"
    )
    assert ["".join(item.turn) for item in items] == ["xy", "", "xyz", "xyz", "xz", ""]
    assert items[1].size == (2, 3, 1)


def test_priced_containers_are_plentiful(imported):
    table = "id_truck,L,W,H,max_weight_stack,Max. load (t),Cost\nBig,9,2,2,1,24,€ 90\nOwn,4,2,2,1,,"
    assert [(c.id, c.max_mass, c.cost, c.quantity) for c in imported(table, "containers")] == [
        ("Big", 24000, 90, 1000),
        ("Own", None, 0, 1),
    ]


@pytest.mark.parametrize(
    "table",
    [
        "From,To,Flow\nSaw,Mill,2\nmill,SAW,3\nMill,Oven,1.5\nSaw,Oven,0",
        "From dept,To dept,Trips per day\nSaw,Mill,5\nMill,Oven,1.5",
        "Saw,Mill,Oven\nSaw,0,2,0\nMill,3,0,1.5\nOven,0,0,0",
        ",Saw,Mill,Oven\nSaw,-,2,\nMill,3,x,1.5\nOven,0,0,0",
        "Trips\n\n;From/To;Mill;Saw;Oven;Total\n;Saw;2;;;2\n;Mill;;3;1,5;4,5\n;Total;2;3;1,5",
    ],
)
def test_both_directions_of_a_link_add_up(imported, table):
    imported.start("line")
    imported(MACHINES)
    assert {link.ends: link.cost for link in imported(table, "links")} == {
        frozenset(("Saw", "Mill")): 5,
        frozenset(("Mill", "Oven")): 1.5,
    }


def test_a_line_takes_zones_and_refuses_links_to_strangers(imported):
    imported.start("line")
    items = imported("Machine,Width,Depth,Qty\nSaw,2,1,2")
    assert [(i.id, i.length, i.depth) for i in items] == [("Saw", 2, 1), ("Saw 2", 2, 1)]
    assert imported("Zone,From (cm),To (cm)\nDoor,100,250", "zones")[0].end == 2.5
    said = imported.refusal("From,To\nSaw,Lathe", "links")
    assert 'Row 2, column B (To): there is no item or zone "Lathe"' in said


def test_the_shapes_on_racks_follow_from_their_sizes(imported):
    imported.start("racks")
    items = imported("id,Ø,L,W,H,Mass,Rack\nTank,1,,,2,5,1\nBall,4,,,,5,\nRadio,,3,2,1,5,")
    assert [(i.shape.type, i.shape.height, i.rack) for i in items] == [
        ("cylinder", 2, 0),
        ("sphere", 4, None),
        ("cuboid", 1, None),
    ]
    assert "Row 2: a cuboid needs a height" in imported.refusal("L,W,Mass\n1,1,1")


def test_a_formula_counts_as_its_stored_value(imported):
    book = workbook(List=[["id", "L", "W", "H", "Qty"], [7, 1, 1, 1, "=2*3"]])
    assert "column E (Qty): the formula =2*3 has no stored value" in imported.refusal(book)
    calculated = rewritten(book, b"</f>", b"</f><v>6</v>")
    assert facts(imported(calculated)) == [("7", (1, 1, 1), 0, 6)]


def test_a_sheet_is_chosen_by_its_name(imported):
    book = workbook(Items=[list("LWH"), [1, 1, 1]], Containers=[list("LWH"), [5, 5, 5]])
    assert imported(book, "containers")[0].size == (5, 5, 5)
    assert imported(book, "items", "--sheet", "containers")[0].size == (5, 5, 5)
    assert "has: Items, Containers" in imported.refusal(book, "items", "--sheet", "Other")


def test_damaged_and_oversized_files_are_refused(imported, monkeypatch):
    book = QUIRKS["workbook at B4"]
    assert "damaged" in imported.refusal(book[:500])
    assert "is empty" in imported.refusal("")
    monkeypatch.setattr(grid, "MOST_ROWS", 2)
    assert "more than 2 rows" in imported.refusal(CLEAN)
    assert "more than 2 rows" in imported.refusal(book)
    monkeypatch.setattr(xlsx_table, "MOST_UNZIPPED_MEGABYTES", 0)
    assert "unpacks to more" in imported.refusal(book)
    monkeypatch.setattr(csv_table, "MOST_MEGABYTES", 0)
    assert "larger than the limit" in imported.refusal(CLEAN)


def test_the_cells_of_all_sheets_count_together(imported, monkeypatch):
    rows = [list("LWH"), [1, 1, 1]]
    monkeypatch.setattr(xlsx_table, "MOST_CELLS", 10)
    assert len(imported(workbook(A=rows))) == 1
    assert "more than 10 cells" in imported.refusal(workbook(A=rows, B=rows))


def test_an_oversized_workbook_is_refused_before_it_is_parsed(imported, monkeypatch):
    book = workbook(A=[list("LWH"), [1, 1, 1], [2, 2, 2]])
    monkeypatch.delattr(openpyxl, "load_workbook")
    monkeypatch.setattr(xlsx_table, "MOST_MEGABYTES_AT_ONCE", 1)
    assert "over 1 MB" in imported.refusal(rewritten(book, b"</row>", b"<c/>" * 300_000))
    monkeypatch.setattr(grid, "MOST_ROWS", 2)
    assert "more than 2 rows" in imported.refusal(book)


def test_the_code_page_is_found_from_names_far_down(imported):
    remarks = f"# {'x' * 1000}\n" * 250
    names = ["Большой ящик", "Маленькая коробка"]
    table = f"id,L,W,H\n{remarks}" + "".join(f"{name},1,1,1\n" for name in names)
    assert [item.id for item in imported(table.encode("cp1251"))] == names
