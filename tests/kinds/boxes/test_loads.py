"""Exports show an oven once for each load."""

import itertools

import ezdxf
import numpy as np
import trimesh

import layout_studio as ls
from layout_studio.core.drawing import Rectangles, Role
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.kinds.boxes.drawing import draw, views
from layout_studio.kinds.boxes.drawing.loads import MOST_LOADS
from layout_studio.kinds.boxes.drawing.scene import scene
from tests.support import project_of


def oven(stays, **fields):
    """Each stay is a unit cube's x, start and end."""
    problem = ls.BoxesProblem(
        axes=("x", "y", "z", "time"),
        containers=[{"id": "Oven", "size": (4, 1, 1, 999)}],
        items=[
            {"id": f"P{n}", "size": (1, 1, 1, end - start)}
            for n, (_, start, end) in enumerate(stays)
        ],
        **fields,
    )
    placements = [
        ls.Placement(
            item=item.id, container="Oven", center=(x + 0.5, 0.5, 0.5, (a + b) / 2), size=item.size
        )
        for item, (x, a, b) in zip(problem.items, stays, strict=True)
    ]
    return problem, ls.Layout(placements=placements)


STAYS = (0, 0, 2), (0, 2, 3), (1, 0, 3), (0, 5, 6)
SPANS = ["Oven (time 0 to 2)", "Oven (time 2 to 3)", "Oven (time 5 to 6)"]


def overlaps(boxes):
    return sum(
        bool((np.minimum(a[1], b[1]) - np.maximum(a[0], b[0]) > 1e-6).all())
        for a, b in itertools.combinations(boxes, 2)
    )


def test_a_model_names_each_load_and_its_parts(tmp_path):
    ls.export(project_of(*oven(STAYS)), tmp_path / "oven.glb")
    meshes = trimesh.load(tmp_path / "oven.glb").geometry
    parts = [f"P{n} in {SPANS[at]}" for n, at in ((0, 0), (2, 0), (1, 1), (2, 1), (3, 2))]
    assert list(meshes) == SPANS + parts
    assert overlaps([meshes[name].bounds for name in parts]) == 0


def test_the_plan_of_a_cad_drawing_has_no_overlaps(tmp_path):
    ls.export(project_of(*oven(STAYS)), tmp_path / "oven.dxf")
    lines = ezdxf.readfile(tmp_path / "oven.dxf").modelspace().query('LWPOLYLINE[layer=="Items"]')
    corners = np.array([line.get_points("xy") for line in lines])
    assert len(corners) == 5
    assert overlaps(zip(corners.min(axis=1), corners.max(axis=1), strict=True)) == 0


def test_sheets_have_a_plan_of_each_load():
    plan = next(view for view in views(*oven(STAYS)) if view.title == "Plan")
    titles = [part.title for part in plan.drawing.parts() if part.drawing.bounds]
    assert titles == [f"Plan: {span}" for span in SPANS]


def test_a_zone_is_shown_only_while_it_is_there():
    rack = {"id": "Rack", "container": "Oven", "corner": (3, 0, 0, 1), "size": (1, 1, 1, 1)}
    names = [solid.name for solid in scene(*oven(STAYS[:1], zones=[rack]))]
    assert names[:3] == ["Oven (time 0 to 1)", "Oven (time 1 to 2)", "Rack"]
    assert names.count("Rack") == 1


def test_a_piece_shown_twice_hides_none_that_is_left_out():
    problem, layout = oven(STAYS)
    problem = problem.replace(items=[item.replace(quantity=2) for item in problem.items])
    (tray,) = (
        m for m in draw(problem, layout) if isinstance(m, Rectangles) and m.layer == "Not placed"
    )
    assert len(tray.refs) == 4


def test_of_many_loads_enough_are_shown_to_see_each_piece():
    stays = [(n % 4, n, n + 4) for n in range(2 * MOST_LOADS)]
    solids = scene(*oven(stays))
    shown = [solid.ref for solid in solids if solid.role is Role.ITEM]
    assert shown == [Ref(PLACEMENTS, at) for at in range(len(stays))]
    assert overlaps(solids.where(lambda solid: solid.role is Role.ITEM).extents) == 0
