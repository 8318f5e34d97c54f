"""Settles what a map's coordinates mean, and which frame they are brought into."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pyproj import CRS

from layout_studio.core.backdrops import Georeference
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.files.importers.maps.records import Sheet
from layout_studio.files.map_frames import WGS84, converted, crs_of, frame_at, into_frame

_NAME_IT = "name its reference system with --crs, such as EPSG:25832"
_WIDEST_SITE_IN_DEGREES = 0.5
_NEAR_IN_METRES = 50_000


def with_likely_crs(sheet: Sheet, frame: Georeference | None) -> Sheet:
    """A sheet that names no system gets the one that its numbers suggest, if any, and a note."""
    if sheet.crs is not None or not sheet.paths:
        return sheet
    points = np.concatenate(sheet.paths)
    small = np.median([np.ptp(path[:, 1]) for path in sheet.paths]) < _WIDEST_SITE_IN_DEGREES
    crs: CRS | None = WGS84
    if _fit_degrees(points) and sheet.degrees_by_default:
        if small:
            return replace(sheet, crs=crs)
        reading = "was read as longitude and latitude, which makes it very large"
    elif _fit_degrees(points) and small:
        reading = "was read as longitude and latitude, as its numbers suggest"
    elif _fit_degrees(points[:, ::-1]) and small:
        raise InputError(f"{sheet.name} seems to give latitude first. Longitude must come first.")
    elif frame and _in_the_grid_of(frame, points):
        crs = crs_of(frame)
        reading = f"was read in the project's, {crs.name}, as its numbers suggest"
    else:
        crs = None
        reading = "does not look like degrees, so it was read as plain lengths, with no place"
    note = f"{sheet.name} names no reference system and {reading}. If that is wrong, {_NAME_IT}."
    return replace(sheet, crs=crs, notes=[*sheet.notes, note])


def frame_for(sheets: Sequence[Sheet]) -> Georeference | None:
    """A frame with its origin on a feature in the midst of the first sheet that has a place."""
    for sheet in sheets:
        if sheet.crs is not None and not sheet.crs.is_engineering and sheet.paths:
            starts = np.array([path[0] for path in sheet.paths])
            _require_on_earth(converted(starts, sheet.crs, WGS84), sheet, sheet.crs)
            middle = np.abs(starts - np.median(starts, axis=0)).sum(axis=1).argmin()
            return frame_at(starts[middle], sheet.crs)
    return None


def placed_paths(sheet: Sheet, frame: Georeference | None) -> list[Floats]:
    """The sheet's paths in metres; in their own numbers if nothing is known of those."""
    if sheet.crs is None or not (paths := sheet.paths):
        return sheet.paths
    points = np.concatenate(paths)
    if frame is None or sheet.crs.is_engineering:
        points = points * sheet.crs.axis_info[0].unit_conversion_factor
    else:
        _require_on_earth(converted(points, sheet.crs, WGS84), sheet, sheet.crs)
        points = into_frame(points, sheet.crs, frame)
        if not np.isfinite(points).all():
            raise InputError(f"{sheet.name} reaches too far from the project's site to join it.")
    return np.split(points.round(6), np.cumsum([len(path) for path in paths[:-1]], dtype=int))


def _fit_degrees(points: Floats) -> bool:
    return bool((np.abs(points) <= (360, 90)).all())  # Pacific maps run from 0 to 360.


def _in_the_grid_of(frame: Georeference, points: Floats) -> bool:
    nearest = np.linalg.norm(points - frame.origin, axis=1).min()
    return bool(nearest < _NEAR_IN_METRES < np.linalg.norm(frame.origin))


def _require_on_earth(degrees: Floats, sheet: Sheet, crs: CRS) -> None:
    if not _fit_degrees(degrees):
        raise InputError(
            f"{sheet.name} has coordinates that cannot be in {crs.name}. To read it, {_NAME_IT}."
        )
