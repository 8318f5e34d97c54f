"""Small home-made maps."""

import json

import shapefile
from pyproj import CRS, Geod, Transformer

from layout_studio.core.geometry import area_of

UTM = "EPSG:25832"
EARTH = Geod(ellps="WGS84")


def square(side=100, x=0, y=0):
    """Clockwise, as a shapefile's outlines are, near Aarhus in UTM."""
    corners = (0, 0), (0, side), (side, side), (side, 0), (0, 0)
    return [(570_000 + x + dx, 6_220_000 + y + dy) for dx, dy in corners]


def plot(longitude=10.0, latitude=56.0):
    """About a hectare, in degrees."""
    corners = (0, 0), (0.001, 0), (0.001, 0.001), (0, 0.001), (0, 0)
    return [(longitude + dx, latitude + dy) for dx, dy in corners]


def true_area(ring):
    return abs(EARTH.polygon_area_perimeter(*zip(*ring, strict=True))[0])


def moved_to(crs, ring, source="OGC:CRS84"):
    return list(Transformer.from_crs(source, crs, always_xy=True).itransform(ring))


def areas(survey):
    return [sum(map(area_of, feature.shapes)) for feature in survey.features]


def notes(survey):
    return " ".join(note.text for note in survey.notes)


def write_shapefile(path, *shapes, kind="poly", crs=UTM, names=(), encoding="utf-8"):
    """Each shape is a list of rings, or None."""
    for old in path.parent.glob(f"{path.stem}.*"):
        old.unlink()  # pyshp would add to it.
    with shapefile.Writer(path, encoding=encoding) as writer:
        writer.field("TYPE")
        writer.field("NAVN")
        for index, rings in enumerate(shapes):
            writer.null() if rings is None else getattr(writer, kind)([[*r] for r in rings])
            writer.record("park", names[index] if names else "")
    path.with_suffix(".cpg").unlink(missing_ok=True)
    if crs:
        path.with_suffix(".prj").write_text(CRS(crs).to_wkt("WKT1_ESRI"))
    return path


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


def feature(geometry, **properties):
    return {"type": "Feature", "geometry": geometry, "properties": properties or None}


def collection(*geometries, **members):
    return {"type": "FeatureCollection", "features": [*map(feature, geometries)], **members}


def write_geojson(path, document, encoding="utf-8"):
    path.write_text(json.dumps(document, ensure_ascii=False), encoding=encoding)
    return path
