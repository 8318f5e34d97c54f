"""GeoJSON as RFC 7946 defines it: longitude and latitude in WGS 84, outlines anticlockwise."""

import json
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from layout_studio.core.backdrops import Georeference
from layout_studio.core.drawing import Disc, Mark, Rectangles, Region, Role
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, Geometry, direction, disc_points, polygons_in
from layout_studio.core.layout import Placement
from layout_studio.core.ref import Ref
from layout_studio.core.units import METRES
from layout_studio.editing.entries import entry
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.plain_text import printable
from layout_studio.files.map_frames import bearings, in_degrees
from layout_studio.files.repairing import repaired

_DECIMALS = 9  # About 0.1 mm.
_CIRCLE_ERROR = 0.001
# A map joins vertices straight in degrees. Over this many metres that strays under a millimetre.
_LONGEST_EDGE = 100
_BODIES = (Role.AREA, Role.ZONE, Role.WALKWAY, Role.COLUMN, Role.SWITCHED_OFF, Role.ITEM)


class _Thing(NamedTuple):
    """`geometry` is in the project's frame, in metres."""

    geometry: Geometry
    properties: dict[str, Any]


def encode(content: ExportContent) -> bytes:
    frame = content.project.georeference
    if frame is None:
        raise InputError("A .geojson file needs a site that was imported from a map.")
    things = list(_things(content))
    if not things:
        raise InputError("There is nothing to put on a map yet: the scenario is empty.")
    _add_bearings([thing for thing in things if "facing" in thing.properties], frame)
    features = [
        _text({"type": "Feature", "properties": thing.properties, "geometry": geometry})
        for thing, geometry in zip(things, _on_earth(things, frame), strict=True)
    ]
    head = {"type": "FeatureCollection", "name": content.title, "warnings": content.warnings}
    lines = ",\n".join(features)
    return printable(f'{_text(head)[:-1]}, "features": [\n{lines}\n]}}\n').encode()


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _things(content: ExportContent) -> Iterator[_Thing]:
    metres, entrances = METRES[content.project.units], 0
    for mark in content.drawing:
        if isinstance(mark, Disc) and mark.layer == "Entrances":
            entrances += 1
            properties = {"layer": mark.layer, "name": f"Entrance {entrances}"}
            yield _Thing(shapely.Point(np.multiply(mark.center, metres)), properties)
        elif mark.role in _BODIES or (mark.role is Role.HIGHLIGHT and isinstance(mark, Region)):
            for body, ref in _bodies(mark, metres):
                subject = entry(content.scenario, ref) if ref else None
                waiting = mark.role is Role.ITEM and not isinstance(subject, Placement)
                if not waiting and not body.is_empty:
                    yield _Thing(body, _properties(content, subject, mark.layer))


def _bodies(mark: Mark, metres: float) -> Iterator[tuple[Geometry, Ref | None]]:
    if isinstance(mark, Rectangles):
        bodies = shapely.polygons(mark.corners * metres)
        yield from zip_longest(bodies, mark.refs)
    elif isinstance(mark, Disc):
        ring = disc_points(mark.radius * metres, _CIRCLE_ERROR, outside=False)
        yield shapely.polygons(ring + np.multiply(mark.center, metres)), mark.ref
    elif isinstance(mark, Region):
        rings = [shapely.Polygon(ring * metres) for ring in mark.rings if len(ring) >= 3]
        yield reduce(shapely.symmetric_difference, repaired(rings)), mark.ref


def _properties(content: ExportContent, subject: Any, layer: str) -> dict[str, Any]:
    if not isinstance(subject, Placement):
        return {"layer": layer, "name": getattr(subject, "id", layer)}
    more = content.kind.map_properties(subject, METRES[content.project.units])
    return {"layer": layer, "name": subject.item, **more}


def _add_bearings(stands: Sequence[_Thing], frame: Georeference) -> None:
    """`facing` is the plan's angle; `bearing` is the same direction on a compass."""
    centers = shapely.get_coordinates(shapely.centroid([stand.geometry for stand in stands]))
    facing = direction([stand.properties["facing"] for stand in stands])
    for stand, bearing in zip(stands, bearings(centers, facing, frame).tolist(), strict=True):
        stand.properties["bearing"] = round(bearing, 2) % 360


def _on_earth(things: Sequence[_Thing], frame: Georeference) -> Iterator[dict[str, Any]]:
    def degrees(points: Floats) -> Floats:
        found = in_degrees(points, frame)
        if not np.isfinite(found).all() or np.abs(points).max() > 2e7:
            raise InputError("Part of the plan is too far from the site to have a place on a map.")
        return found.round(_DECIMALS)

    flat = [thing.geometry for thing in things]
    steps = np.maximum(_LONGEST_EDGE, shapely.length(flat) / 1000)
    for geometry in shapely.transform(shapely.segmentize(flat, steps), degrees):
        west, _, east, _ = geometry.bounds
        whole = _cut_at_antimeridian(geometry) if east - west > 180 else geometry
        yield shapely.orient_polygons(whole).__geo_interface__


def _cut_at_antimeridian(geometry: Geometry) -> Geometry:
    joined = shapely.make_valid(shapely.transform(geometry, lambda p: p + (p < (0, -90)) * 360))
    west = joined.intersection(shapely.box(0, -90, 180, 90))
    east = translate(joined.intersection(shapely.box(180, -90, 360, 90)), -360)
    halves = shapely.MultiPolygon([*polygons_in(west), *polygons_in(east)])
    return shapely.transform(halves, lambda points: points.round(_DECIMALS))
