"""Reference systems, and flat frames on the Earth in which a metre is a metre."""

from functools import lru_cache

import numpy as np
from pyproj import CRS, Geod, Transformer
from pyproj.exceptions import ProjError
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

from layout_studio.core.backdrops import Georeference
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats

set_network_enabled(False)  # Or PROJ may fetch datum grids, if the environment asks it to.

WGS84 = CRS("OGC:CRS84")
# National grids and UTM stay within this share of true length where they are meant to be used.
TRUE_SCALE = 0.002
_EARTH = Geod(ellps="WGS84")


@lru_cache(maxsize=32)
def parse_crs(text: str, source: str) -> CRS:
    """From a code, WKT or a PROJ string, without heights. `source` says where the text stood."""
    try:
        crs = CRS.from_user_input(text.strip()).to_2d()
    except (ProjError, ValueError):
        crs = None
    if crs is None or not (crs.is_geographic or crs.is_projected or crs.is_engineering):
        shown = " ".join(text.split())[:60]
        raise InputError(
            f'{source} is no known reference system for maps: "{shown}". '
            "Name one by its code, such as EPSG:25832."
        )
    return crs


def converted(points: Floats, source: CRS, target: CRS) -> Floats:
    """Eastings or longitudes come first. A point that has no place becomes infinite."""
    # As lists, because pyproj mistakes an array of one number for a number.
    return np.column_stack(_transformer(source, target).transform(*points.T.tolist()))


def into_frame(points: Floats, source: CRS, frame: Georeference) -> Floats:
    return converted(points, source, crs_of(frame)) - frame.origin


def in_degrees(points: Floats, frame: Georeference) -> Floats:
    """Longitudes and latitudes, in WGS 84, of points given in the frame's metres."""
    return converted(points + frame.origin, crs_of(frame), WGS84)


def crs_of(frame: Georeference) -> CRS:
    crs = parse_crs(frame.crs, "The project's georeference")
    if not _flat_in_metres(crs):
        raise InputError(f"The project's georeference, {crs.name}, is no projection in metres.")
    return crs


def frame_at(point: Floats, crs: CRS) -> Georeference:
    """`crs` itself if it is true to scale at this point of it, or else a projection that is."""
    if _flat_in_metres(crs):
        frame = Georeference(crs=crs.to_wkt(), origin=tuple(point.round().tolist()))
        if scale_errors(np.zeros((1, 2)), frame)[0] <= TRUE_SCALE:
            code = crs.to_authority(min_confidence=90)
            return frame.replace(crs=":".join(code)) if code else frame
    longitude, latitude = converted(point[None], crs, WGS84)[0]
    # The azimuthal equidistant projection has a place for every point, however far away.
    name = f"+proj=aeqd +lat_0={latitude:.6f} +lon_0={longitude:.6f} +datum=WGS84 +units=m"
    return Georeference(crs=name, origin=(0.0, 0.0))


def scale_errors(points: Floats, frame: Georeference) -> Floats:
    """The share by which lengths are wrong at each point, in the worst direction."""
    steps = [_on_the_ground(points, points + step, frame) for step in np.eye(2)]
    stretch = np.nan_to_num(np.stack(steps, axis=1))
    errors = np.abs(np.linalg.svd(stretch, compute_uv=False) - 1).max(axis=1)
    return np.where(np.linalg.det(stretch) > 0, errors, 1.0)  # Some grids are mirrored.


def bearings(points: Floats, directions: Floats, frame: Georeference) -> Floats:
    """Of unit vectors at the points, in degrees clockwise from true north."""
    east, north = _on_the_ground(points, points + directions, frame).T
    result: Floats = np.degrees(np.arctan2(east, north)) % 360
    return result


@lru_cache(maxsize=32)
def _transformer(source: CRS, target: CRS) -> Transformer:
    try:
        return Transformer.from_crs(source, target, always_xy=True)
    except ProjError:
        raise InputError(f"Cannot convert from {source.name} to {target.name}.") from None


def _on_the_ground(starts: Floats, ends: Floats, frame: Georeference) -> Floats:
    """The true metres east and north of each step."""
    first, last = np.split(in_degrees(np.concatenate([starts, ends]), frame), 2)
    azimuths, _, lengths = _EARTH.inv(*first.T.tolist(), *last.T.tolist())
    turns = np.radians(azimuths)
    return np.column_stack([np.sin(turns) * lengths, np.cos(turns) * lengths])


def _flat_in_metres(crs: CRS) -> bool:
    return crs.is_projected and crs.axis_info[0].unit_conversion_factor == 1
