"""DXF: closed polylines, with their bulges, and circles."""

import codecs
import io
import math
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.entities.circle import Circle as DxfCircle
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Vec2, bulge_to_arc

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import as_shapes
from layout_studio.core.shapes import Circle, Shape, clean_point
from layout_studio.files.disk import read_bytes
from layout_studio.files.dxf_units import DXF_CODES
from layout_studio.files.importers.survey import Feature, Note, ReadOptions, Survey

MOST_MEGABYTES = 200
_ARC_STEP = math.radians(1)


def read(path: Path, _: ReadOptions) -> Survey:
    document, notes = _open(path)
    features: list[Feature] = []
    skipped: Counter[tuple[str, str]] = Counter()
    for entity in document.modelspace():
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        if shapes := _shapes_of(entity, layer, notes):
            features.append(Feature(layer, layer.strip() or "Outline", shapes))
        else:
            skipped[layer, entity.dxftype()] += 1
    for (layer, kind), count in skipped.items():
        notes.append(Note(f"Skipped {count:,} × {kind} on {layer}: not a closed outline.", layer))
    if not features:
        raise InputError(f"{path.name} has no closed polyline or circle to import.")
    units = next((unit for unit, code in DXF_CODES.items() if code == document.units), None)
    return Survey(path.name, features, units, notes)


def _open(path: Path) -> tuple[Document, list[Note]]:
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return Document.load(binary_tags_loader(data)), []
        document, auditor = recover.read(io.BytesIO(_as_cad_wrote_it(data)))
    except Exception as error:  # ezdxf lets many kinds of error out of a damaged file.
        raise InputError(f"{path.name} is not a DXF file that can be read: {error}") from None
    faults = len(auditor.fixes) + len(auditor.errors)
    return document, [Note(f"Repaired {faults:,} faults in the file.")] if faults else []


def _as_cad_wrote_it(data: bytes) -> bytes:
    """Undo what a text editor may have done: another encoding, line endings, trailing spaces."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = re.sub(r"[^\x00-\x7f]", lambda c: f"\\U+{ord(c[0]):04X}", data.decode("utf-16"))
        data = text.encode()
    return b"\n".join(map(bytes.rstrip, data.removeprefix(codecs.BOM_UTF8).splitlines()))


def _shapes_of(entity: DXFGraphic, layer: str, notes: list[Note]) -> tuple[Shape, ...]:
    if isinstance(entity, DxfCircle) and entity.dxftype() == "CIRCLE" and entity.dxf.radius:
        center = entity.ocs().to_wcs(entity.dxf.center)
        return (Circle(center=clean_point((center.x, center.y)), radius=abs(entity.dxf.radius)),)
    if isinstance(entity, LWPolyline):
        vertices = [(Vec2(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]
    elif isinstance(entity, Polyline) and (entity.is_2d_polyline or entity.is_3d_polyline):
        vertices = [(Vec2(vertex.dxf.location), vertex.dxf.bulge) for vertex in entity.vertices]
    else:
        return ()
    if len(vertices) < 2 or not (entity.is_closed or vertices[0][0].isclose(vertices[-1][0])):
        return ()
    ring = np.array([point.xyz for point in entity.ocs().points_to_wcs(_flattened(vertices))])
    if len(ring) < 3:
        return ()
    outline = shapely.Polygon(ring[:, :2])
    if not outline.is_valid:
        outline = shapely.make_valid(outline, method="structure", keep_collapsed=False)
        notes.append(Note(f"Repaired an outline on {layer} that crosses itself.", layer))
    return tuple(as_shapes(shapely.remove_repeated_points(outline)))


def _flattened(vertices: list[tuple[Vec2, float]]) -> Iterator[Vec2]:
    for (start, bulge), (end, _) in zip(vertices, vertices[1:] + vertices[:1], strict=True):
        yield start
        if abs(bulge) > 1e-9 and not start.isclose(end):
            center = bulge_to_arc(start, end, bulge)[0]
            sweep = 4 * math.atan(bulge)
            steps = math.ceil(abs(sweep) / _ARC_STEP)
            yield from (
                center + (start - center).rotate(sweep * k / steps) for k in range(1, steps)
            )
