"""Shapefiles, alone or zipped. Each .shp is a layer."""

import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import shapefile
from pyproj import CRS

from layout_studio.core.errors import InputError
from layout_studio.files.importers.maps.attributes import names_in
from layout_studio.files.importers.maps.bundles import Bundle, bundle_beside, bundles_in_zip
from layout_studio.files.importers.maps.records import Allowance, Record, Sheet, usable
from layout_studio.files.importers.maps.rings import with_holes
from layout_studio.files.importers.maps.surveying import survey_of
from layout_studio.files.importers.survey import ReadOptions, Survey
from layout_studio.files.map_frames import parse_crs

_MAGIC = (9994).to_bytes(4)
_HEADER_BYTES = 100
_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
_LINES = (shapefile.POLYLINE, shapefile.POLYLINEZ, shapefile.POLYLINEM)
_MULTIPOINTS = (shapefile.MULTIPOINT, shapefile.MULTIPOINTZ, shapefile.MULTIPOINTM)


def read(path: Path, options: ReadOptions) -> Survey:
    bundles = bundles_in_zip(path) if path.suffix.lower() == ".zip" else [bundle_beside(path)]
    crs = parse_crs(options.crs, "--crs") if options.crs else None
    allowance = Allowance(path.name)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="shapefile")  # Users get our own notes.
        sheets = [_sheet(one, crs or _declared_crs(one), allowance) for one in bundles]
    return survey_of(path.name, sheets, options.georeference)


def _declared_crs(bundle: Bundle) -> CRS | None:
    # Dropping what is not ASCII reads the WKT in any encoding, and loses only accents in names.
    text = bundle.parts.get(".prj", b"").decode("ascii", errors="ignore").replace("\0", "")
    return parse_crs(text, f"{bundle.layer}.prj") if text.strip() else None


def _sheet(bundle: Bundle, crs: CRS | None, allowance: Allowance) -> Sheet:
    name = f"{bundle.layer}.shp"
    shapes = _shapes(bundle.parts[".shp"], name, allowance)
    names, notes = names_in(bundle, len(shapes))
    records = [_record(bundle.layer, *pair) for pair in zip(names, shapes, strict=True)]
    return Sheet(name, records, crs, notes=notes)


def _shapes(data: bytes, name: str, allowance: Allowance) -> list[Any]:
    if not data.startswith(_MAGIC):
        raise InputError(f"{name} is not a shapefile.")
    damaged = InputError(f"{name} is damaged or cut short. Copy or export it again.")
    if (end := _end_of_records(data, allowance)) is None:
        raise damaged
    try:
        with shapefile.Reader(shp=io.BytesIO(data[:end])) as reader:
            return list(reader.iterShapes())
    except Exception:  # pyshp lets many kinds of error out of a damaged file.
        raise damaged from None


def _end_of_records(data: bytes, allowance: Allowance) -> int | None:
    """None if their lengths do not add up, which pyshp would not always notice.

    The records are counted against the allowance here, before any of them is unpacked.
    """
    declared, end = 2 * int.from_bytes(data[24:28]), _HEADER_BYTES
    while end < declared or any(data[end : end + 8].strip()):
        length = 2 * int.from_bytes(data[end + 4 : end + 8])
        if not length or end + 8 + length > len(data):
            return None if end < declared else end
        allowance.spend(features=1, vertices=_vertices_in(memoryview(data)[end + 8 :][:length]))
        end += 8 + length
    return end


def _vertices_in(record: memoryview) -> int:
    """After its type and its box, a record counts its parts, if it has any, and its points."""
    kind, first, second = (int.from_bytes(record[at : at + 4], "little") for at in (0, 36, 40))
    if kind in (*_POLYGONS, *_LINES, shapefile.MULTIPATCH):
        declared = max(first, second)
    else:
        declared = first if kind in _MULTIPOINTS else 1
    return min(declared, len(record) // 4)  # More than it has room for is damage, not size.


def _record(layer: str, name: str | None, shape: Any) -> Record:
    if name is None or shape.shapeType not in (*_POLYGONS, *_LINES) or not shape.points:
        return Record(layer, name or "")
    points = np.array(shape.points, dtype=np.float64)[:, :2]
    if not usable(points):
        raise InputError(f"{layer}.shp is damaged: it has coordinates that are not numbers.")
    parts = [part for part in np.split(points, list(shape.parts)[1:]) if len(part)]
    if shape.shapeType in _LINES:
        return Record(layer, name, lines=parts)
    return Record(layer, name, polygons=with_holes(parts))
