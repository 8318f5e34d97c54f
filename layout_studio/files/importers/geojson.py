"""GeoJSON: RFC 7946, and the older form that names its reference system."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.files.disk import read_bytes
from layout_studio.files.importers.maps.records import (
    MOST_MEGABYTES,
    Allowance,
    Record,
    Sheet,
    likely_name,
    one_line,
    usable,
)
from layout_studio.files.importers.maps.surveying import survey_of
from layout_studio.files.importers.survey import ReadOptions, Survey
from layout_studio.files.json_text import parse_json
from layout_studio.files.map_frames import parse_crs


def read(path: Path, options: ReadOptions) -> Survey:
    document = parse_json(read_bytes(path, MOST_MEGABYTES), path.name)
    allowance, records = Allowance(path.name), []
    for index, feature in enumerate(_features_in(document, path.name)):
        allowance.spend(features=1)
        try:
            records.append(_record(feature, one_line(path.stem) or "Map"))
        except InputError as error:
            raise InputError(f"Feature {index} of {path.name} {error}.") from None
        allowance.spend(vertices=sum(map(len, records[-1].paths)))
    crs = parse_crs(options.crs, "--crs") if options.crs else _declared_crs(document, path.name)
    sheet = Sheet(path.name, records, crs, degrees_by_default=True)
    return survey_of(path.name, [sheet], options.georeference)


def _features_in(document: Any, name: str) -> list[Any]:
    match document:
        case {"format": "layout-studio"}:
            raise InputError(f"{name} is a Layout Studio project, not a map. Open it instead.")
        case {"type": "Topology"} | {"spatialReference": _, "geometryType": _}:
            raise InputError(f"{name} is TopoJSON or Esri JSON. Save it as GeoJSON.")
        case {"features": list(features)} | ([{"type": _}, *_] as features):
            return list(features)
        case {"type": "Feature"} | {"coordinates": _} | {"geometries": _}:
            return [document]
    raise InputError(f"{name} is not GeoJSON: it holds no list of features, feature or geometry.")


def _declared_crs(document: Any, name: str) -> CRS | None:
    match document.get("crs") if isinstance(document, dict) else None:
        case None:
            return None
        case {"properties": {"name": code} | {"code": code}} | code:
            return parse_crs(str(code), f'The "crs" of {name}')


def _record(feature: Any, layer: str) -> Record:
    if not isinstance(feature, dict | None):
        raise InputError("is not an object with fields")
    feature = feature or {"geometry": None}
    bare = "coordinates" in feature or "geometries" in feature
    polygons: list[list[Floats]] = []
    lines: list[Floats] = []
    for kind, coordinates in _simple_parts(feature if bare else feature.get("geometry")):
        if kind == "linestring" and coordinates:
            lines.append(_points(coordinates))
        elif kind == "polygon" and (rings := [_points(r) for r in _listed(coordinates) if r]):
            polygons.append([np.vstack([r, r[:1]]) if (r[0] != r[-1]).any() else r for r in rings])
    properties = feature.get("properties")
    attributes = {"id": feature.get("id"), **(properties if isinstance(properties, dict) else {})}
    # Our own exports and those of CAD converters say which layer a feature is on.
    own_layer = attributes.get("layer") or attributes.get("Layer")
    if isinstance(own_layer, str):
        layer = one_line(own_layer) or layer
    return Record(layer, likely_name(attributes), polygons, lines)


def _simple_parts(geometry: Any) -> Iterator[tuple[str, Any]]:
    """The type, in lower case, and the coordinates of each point, line and polygon."""
    waiting = [geometry]
    while waiting:
        match waiting.pop():
            case None:
                pass
            case {"geometries": members}:
                waiting += reversed(_listed(members))
            case {"type": str(written), "coordinates": coordinates}:
                kind = written.strip().lower()
                if (simple := kind.removeprefix("multi")) not in ("point", "linestring", "polygon"):
                    raise InputError(f'has the unknown type "{one_line(written)}"')
                parts = [coordinates] if simple == kind else _listed(coordinates)
                yield from ((simple, part) for part in parts)
            case _:
                raise InputError("has a geometry without a type or coordinates")


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, list | None):
        raise InputError("has coordinates that are not nested as its type requires")
    return value or []


def _points(positions: Any) -> Floats:
    """Without their heights."""
    pairs = [_listed(position)[:2] for position in _listed(positions)]
    try:
        points = np.array(pairs, dtype=np.float64)
    except (ValueError, TypeError, OverflowError):
        points = np.empty(0)
    if points.shape[1:] != (2,) or not usable(points):
        raise InputError("has a position that is not two or three numbers")
    return points
