import io
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pypdf import PdfReader

import layout_studio as ls
from layout_studio.core.bundled import bundled
from layout_studio.core.drawing import Role
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Placement
from layout_studio.editing.entries import with_problem
from layout_studio.files.exporters.content import PAPERS, ExportContent
from layout_studio.files.exporters.pdf import encode
from layout_studio.files.exporters.pdf.scales import scale_text, standard_scale
from layout_studio.kinds.boxes.drawing.plan import TONES
from layout_studio.rendering.palette import LIGHT
from tests.support import box, fair, project_of, solved

MM = 25.4 / 72


def pages_of(project, **options):
    return PdfReader(
        io.BytesIO(encode(ExportContent(project, project.scenarios[0], **options)))
    ).pages


def text_of(*pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def filled_sizes(page, colour):
    """The width and height, in millimetres on paper, of each figure filled with a colour."""
    wanted, sizes, figures, fill = list(bytes.fromhex(colour[1:])), [], [], []

    def visit(operator, operands, matrix, _):
        linear = np.reshape(matrix[:4], (2, 2))
        if operator == b"scn":
            fill[:] = [round(255 * part) for part in operands]
        elif operator == b"m":
            figures.append([np.array(operands, float) @ linear])
        elif operator == b"l":
            figures[-1].append(np.array(operands, float) @ linear)
        elif operator == b"re":
            figures.append([np.zeros(2), np.array(operands[2:], float) @ linear])
        elif operator in (b"B", b"B*", b"f", b"f*", b"S", b"n"):
            if fill == wanted and operator not in (b"S", b"n"):
                sizes.extend(tuple(np.ptp(points, axis=0) * MM) for points in figures)
            figures.clear()

    page.extract_text(visitor_operand_before=visit)
    return sizes


def crates(names, per_container=1, side=1.0):
    """Cubes in a row, in as many containers as they need."""
    problem = ls.BoxesProblem(
        axes=("x", "y", "z"),
        containers=[{"id": "Van", "size": (12, 2, 2), "quantity": len(names)}],
        items=[{"id": name, "size": (side,) * 3} for name in names],
    )
    placements = [
        Placement(
            item=name,
            container="Van",
            container_copy=at // per_container,
            center=((at % per_container + 0.5) * side, side / 2, side / 2),
            size=(side,) * 3,
        )
        for at, name in enumerate(names)
    ]
    return project_of(problem, ls.Layout(placements=placements))


@pytest.mark.parametrize(
    ("units", "paper", "scale", "stated", "size"),
    [
        ("m", "A3", None, "1:100", (300, 120)),
        ("m", "A4", 250, "1:250", (120, 48)),
        ("m", "A0", 75, "1:75", (400, 160)),
        ("ft", "Letter", None, "1:50", (182.88, 73.152)),
        ("mm", "A4", None, "5:1", (150, 60)),
    ],
)
def test_the_stated_scale_is_true(units, paper, scale, stated, size):
    project = project_of(fair(box(5e5, 4e6, 5e5 + 30, 4e6 + 12)), units=units)
    page = pages_of(project, paper=paper, scale=scale)[0]
    sides = float(page.mediabox.height) * MM, float(page.mediabox.width) * MM
    assert sides == pytest.approx(PAPERS[paper], abs=0.3)
    assert max(filled_sizes(page, LIGHT.ground)) == pytest.approx(size, abs=0.02)
    for words in (f"Scale {stated}", f"30 {units}", f"12 {units}", "has not been solved"):
        assert words in text_of(page)


def test_a_tall_site_stands_upright():
    page = pages_of(project_of(fair(box(0, 0, 12, 30))))[0]
    assert page.mediabox.height > page.mediabox.width


def test_a_scale_that_does_not_fit_is_refused_with_one_that_does():
    with pytest.raises(InputError, match=r"At 1:50 .* A3 .* fits is 1:100\."):
        pages_of(project_of(fair(box(0, 0, 30, 12))), scale=50)


@pytest.mark.parametrize(
    ("needed", "text"), [(0.03, "20:1"), (0.21, "2:1"), (2.1, "1:5"), (21, "1:25"), (500, "1:500")]
)
def test_standard_scales(needed, text):
    assert scale_text(standard_scale(needed)) == text


@pytest.mark.parametrize(
    "path", sorted(bundled("sample_projects").glob("*.json")), ids=lambda p: p.stem
)
def test_every_sample_has_numbered_vector_sheets(path):
    project = ls.load(path)
    pages = pages_of(project)
    for number in (1, len(pages)):
        assert f"Sheet {number} of {len(pages)}" in text_of(pages[number - 1])
    assert project.name in text_of(pages[0])
    assert not len(pages[0].images)


def test_a_broken_layout_says_so_and_shows_its_culprits():
    project = solved(fair(box(0, 0, 15, 9)))
    assert not filled_sizes(pages_of(project)[0], LIGHT.danger)
    changed = with_problem(project.scenarios[0], fair(box(0, 0, 14, 9)))
    page = pages_of(project.with_scenario(0, changed), scale=100)[0]
    assert "The layout is out of date" in text_of(page)
    assert "The layout has 3 violations" in text_of(page)
    assert filled_sizes(page, LIGHT.danger).count(pytest.approx((30, 30), abs=0.02)) == 3


def test_each_container_has_its_plan_and_only_the_culprit_is_red():
    project = crates([f"Crate {n}" for n in range(10)])
    scenario = project.scenarios[0]
    *others, last = scenario.layout.placements
    layout = ls.Layout(placements=(*others, last.replace(center=(12, 0.5, 0.5))))
    pages = pages_of(project.with_scenario(0, scenario.replace(layout=layout)))
    assert len(set(re.findall(r"Plan: Van (\d+)", text_of(*pages)))) == 10
    assert "not to scale" in text_of(*pages)
    for page in pages:
        assert bool(filled_sizes(page, LIGHT.danger)) == (": Van 10" in text_of(page))


def test_a_zone_shows_only_in_its_own_container():
    problem = ls.BoxesProblem(
        axes=("x", "y"),
        containers=[{"id": name, "size": (4, 3)} for name in ("Hall", "Shed")],
        zones=[{"id": "Pillar", "container": "Shed", "corner": (0, 0), "size": (1, 1)}],
        items=[{"id": "Lathe", "size": (2, 1)}],
    )
    text = text_of(*pages_of(project_of(problem)))
    assert text.count("Pillar") == 1
    assert all(words in text for words in ("Plan: Hall", "Plan: Shed", "Not placed", "Lathe"))


def test_centres_of_gravity_show_in_each_container_and_in_the_legend():
    project = crates(["A", "B"])
    problem = project.scenarios[0].problem
    heavy = problem.replace(items=[item.replace(mass=5) for item in problem.items])
    without = pages_of(project)[0]
    page = pages_of(project_of(heavy, project.scenarios[0].layout))[0]
    assert "Centres of gravity" in text_of(page)
    quarters = len(filled_sizes(page, LIGHT.ink)) - len(filled_sizes(without, LIGHT.ink))
    assert quarters == 2 * (len(re.findall("Plan: Van|Side view: Van", text_of(page))) + 1)


def test_the_legend_shows_a_layer_in_its_own_colour():
    problem = ls.BoxesProblem(
        axes=("x", "y"),
        containers=[{"id": "Hall", "size": (9, 6)}],
        items=[{"id": "Lathe", "size": (2, 1)}],
    )
    waiting = LIGHT.role_style(Role.ITEM, TONES).fill
    sizes = [size for page in pages_of(project_of(problem)) for size in filled_sizes(page, waiting)]
    assert {round(width / height, 1) for width, height in sizes} == {2, round(24 / 11, 1)}


def test_the_legend_explains_the_colour_of_locked_stands():
    project = solved(fair(box(0, 0, 15, 9)))
    assert "Locked stands" not in text_of(pages_of(project)[0])
    scenario = project.scenarios[0]
    first, *rest = scenario.layout.placements
    layout = scenario.layout.replace(placements=[first.replace(locked=True), *rest])
    assert "Stands Locked stands" in text_of(pages_of(project_of(scenario.problem, layout))[0])


def test_a_layout_that_was_changed_in_the_file_is_not_called_best():
    project = solved(fair(box(0, 0, 15, 9)))
    assert "Proved best" in text_of(pages_of(project)[0])
    scenario = project.scenarios[0]
    fewer = scenario.layout.replace(placements=scenario.layout.placements[1:])
    assert "Status Valid" in text_of(pages_of(project_of(scenario.problem, fewer))[0])


def test_each_rack_has_its_plan():
    text = text_of(*pages_of(ls.load(bundled("sample_projects") / "satellite-module.layout.json")))
    for title in ("Rack 1, at", "Rack 2, at", "Rack 3, at", "Side view", "Isometric view"):
        assert title in text


def test_small_items_get_numbers_that_the_schedule_repeats():
    pages = pages_of(crates(["Flywheel housing", "Gearbox casing"], 2, side=0.2))
    assert "Flywheel" not in text_of(pages[0])
    assert "Item numbers refer to the schedule" in text_of(pages[0])
    assert "2 Gearbox casing" in text_of(pages[-1])


def test_a_long_schedule_keeps_every_row_and_repeats_its_header():
    pages = pages_of(crates([f"P{n}x" for n in range(150)], 150, side=0.05), paper="A4")
    schedule = [text for page in pages if "Start x" in (text := text_of(page))]
    assert len(schedule) > 1
    assert "too small to label" in text_of(pages[0])
    assert len(set(re.findall(r"P\d+x", " ".join(schedule)))) == 150


def test_names_stay_text_also_from_another_thread():
    names = ["<b>R&D</b> café", " ".join(f"word{n}" for n in range(20))]
    with ThreadPoolExecutor(1) as pool:
        text = text_of(*pool.submit(pages_of, crates(names, 2)).result())
    assert all(name in text for name in names)
