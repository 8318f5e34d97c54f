"""DXF: the plan at true scale, in the project's units, on named layers, and any solids over it."""

import io
import re
from collections.abc import Iterable

from ezdxf import colors, zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from layout_studio.core.dimensions import main_dimensions
from layout_studio.core.drawing import Disc, Labels, Mark, Path, Rectangles, Region, Role, Segments
from layout_studio.core.solids import Scene, Solid
from layout_studio.files.dxf_units import DXF_CODES
from layout_studio.files.dxf_wholes import APPLICATION, mark_as_whole
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.plain_text import printable
from layout_studio.rendering.lettering import LINE_SPACING, fitted_text
from layout_studio.rendering.palette import LIGHT

# CAD sizes text by its capitals, which are about this share of a font's size.
_CAPITAL_HEIGHT = 0.7


def encode(content: ExportContent) -> bytes:
    left, bottom, right, top = content.bounds
    extent = max(right - left, top - bottom) or 1.0
    document = new("R2010", units=DXF_CODES[content.project.units])
    document.header["$MEASUREMENT"] = int(content.project.units not in ("ft", "in"))
    document.appids.add(APPLICATION)
    space = document.modelspace()
    for mark in content.drawing:
        if mark.layer not in document.layers:
            layer = document.layers.add(mark.layer)
            if not isinstance(mark, Labels):  # Text keeps CAD's own black or white.
                layer.rgb = colors.RGB.from_hex(LIGHT.style(mark).stroke)
        _add_mark(space, mark, largest_text=extent / 50)
        if _is_zone_without_holes(mark):
            mark_as_whole(space[-1])

    height = extent / 100
    _add_dimensions(space, content, height)

    document.layers.add("Notes")
    for index, line in enumerate(filter(None, (content.title, content.summary, *content.warnings))):
        note = space.add_text(_literal(line), height=height, dxfattribs={"layer": "Notes"})
        note.set_placement((left, bottom - (7 + 2 * index) * height))
    drop = _drop_below_solids(content)
    for entity in space if drop else ():
        entity.translate(0, -drop, 0)
    _add_meshes(space, content.scene or ())
    zoom.window(space, (left - 6 * height, bottom - drop - 14 * height), (right, top))
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def _add_mark(space: Modelspace, mark: Mark, largest_text: float) -> None:
    on_layer = {"layer": mark.layer}
    match mark:
        case Region() | Rectangles():
            for ring in mark.rings if isinstance(mark, Region) else mark.corners:
                space.add_lwpolyline(ring.tolist(), "xy", close=True, dxfattribs=on_layer)
        case Disc():
            space.add_circle(mark.center, mark.radius, dxfattribs=on_layer)
        case Path():
            space.add_lwpolyline(mark.points.tolist(), "xy", dxfattribs=on_layer)
        case Segments():
            for start, end in mark.ends.tolist():
                space.add_line(start, end, dxfattribs=on_layer)
        case Labels():
            _add_labels(space, mark, largest_text)


def _is_zone_without_holes(mark: Mark) -> bool:
    one_outline = isinstance(mark, Disc) or (isinstance(mark, Region) and len(mark.rings) == 1)
    return one_outline and mark.role in (Role.ZONE, Role.WALKWAY, Role.COLUMN, Role.SWITCHED_OFF)


def _add_dimensions(space: Modelspace, content: ExportContent, height: float) -> None:
    dimensions = main_dimensions(content.drawing, content.scenario.problem.dimensions)
    space.doc.layers.add("Dimensions")
    style = space.doc.dimstyles.new("Layout")
    style.dxf.update({"dimtxt": height, "dimtsz": height / 2, "dimgap": height / 3, "dimtad": 1})
    style.dxf.update({"dimexo": height / 2, "dimexe": height / 2, "dimtih": 0, "dimtoh": 0})
    style.set_text_format(dec=3, sep=".", trailing_zeros=False)
    for start, end, (x, y) in dimensions:
        # The dimensions of a single site go outside its labels and clearances.
        edge = content.bounds[:2] if len(dimensions) <= 2 else start
        base = edge[0] + 3 * height * x, edge[1] + 3 * height * y
        space.add_linear_dim(
            base,
            start,
            end,
            angle=90 * abs(x),
            dimstyle="Layout",
            dxfattribs={"layer": "Dimensions"},
        ).render()


def _drop_below_solids(content: ExportContent) -> float:
    """A plan makes way if it shows floors side by side that stand one above the other."""
    floors = (content.scene or Scene()).where(lambda solid: solid.role is Role.AREA)
    lows = floors.extents[:, 0]
    if not lows[:, 2].any():
        return 0.0
    _, bottom, _, top = content.bounds
    return float(top - lows[:, 1].min()) + 0.1 * (top - bottom)


def _add_meshes(space: Modelspace, solids: Iterable[Solid]) -> None:
    for solid in solids:
        layer = f"3D {solid.layer}"
        if layer not in space.doc.layers:
            space.doc.layers.add(layer)
        mesh = space.add_mesh({"layer": layer})
        mesh.rgb = colors.RGB.from_hex(LIGHT.solid_colour(solid.role, solid.tone))
        with mesh.edit_data() as data:
            data.vertices, data.faces = solid.vertices.tolist(), list(solid.form.faces)


def _add_labels(space: Modelspace, labels: Labels, largest_text: float) -> None:
    fits = (values.tolist() for values in fitted_text(labels, 1, largest_text))
    for text, (x, y), size, turned in zip(
        labels.texts, labels.centers.tolist(), *fits, strict=True
    ):
        lines = text.split("\n") if size > 0 else []
        for index, line in enumerate(lines):
            drop = size * LINE_SPACING * (index - (len(lines) - 1) / 2)
            entity = space.add_text(
                _literal(line), height=size * _CAPITAL_HEIGHT, rotation=90 * turned
            )
            entity.dxf.layer = labels.layer
            place = (x + drop, y) if turned else (x, y - drop)
            entity.set_placement(place, align=TextEntityAlignment.MIDDLE_CENTER)


def _literal(text: str) -> str:
    r"""Text for a TEXT entity, which unlike MTEXT has no codes such as \P.

    What it does read specially are %% codes, carets and \U+ or \M+ escapes.
    """
    text = printable(text).replace("\n", " ").replace("\t", " ").replace("^", "^ ")
    text = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
