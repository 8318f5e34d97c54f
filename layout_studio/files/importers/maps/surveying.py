"""Turns a map's records into outlines and lines in true metres."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from layout_studio.core.backdrops import Georeference
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, as_shapes
from layout_studio.core.units import counted
from layout_studio.files.importers.maps.placing import frame_for, placed_paths, with_likely_crs
from layout_studio.files.importers.maps.records import Record, Sheet
from layout_studio.files.importers.maps.rings import body_of, loops_in, with_holes
from layout_studio.files.importers.survey import Feature, Note, Survey
from layout_studio.files.importers.wording import listed
from layout_studio.files.map_frames import TRUE_SCALE, scale_errors

_REPAIRED = "Repaired the outline, which crossed itself or overlapped, of {features}."
_ONLY_LINES = "Only open lines, which can be an underlay, are in {features}."
_NO_AREA = "Skipped {features}: points, empty or without an area."


def survey_of(name: str, sheets: Sequence[Sheet], frame: Georeference | None) -> Survey:
    """One feature for each record, in the file's order, whether it has an area or not."""
    if not any(sheet.paths for sheet in sheets):
        raise InputError(f"{name} has no polygons or lines to import.")
    sheets = [with_likely_crs(sheet, frame) for sheet in sheets]
    own_frame = frame_for(sheets)
    frame = own_frame and (frame or own_frame)
    records = [record for sheet in sheets for record in _placed_records(sheet, frame)]
    features, remarks = _features_of(records)
    notes = [Note(text) for sheet in sheets for text in sheet.notes] + remarks
    if frame:
        notes += _distortion_notes(records, frame)
    linework: dict[str, list[Floats]] = defaultdict(list)
    for record in records:
        linework[record.layer] += record.paths
    known = all(sheet.crs is not None for sheet in sheets if sheet.paths)
    return Survey(name, features, "m" if known else None, notes, dict(linework), None, frame)


def _placed_records(sheet: Sheet, frame: Georeference | None) -> Iterator[Record]:
    paths = iter(placed_paths(sheet, frame))
    for record in sheet.records:
        polygons = [[next(paths) for _ in rings] for rings in record.polygons]
        yield replace(record, polygons=polygons, lines=[next(paths) for _ in record.lines])


def _features_of(records: Sequence[Record]) -> tuple[list[Feature], list[Note]]:
    features = []
    remarks: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, record in enumerate(records):
        loops = with_holes(loops_in(record.lines))
        body, repaired = body_of([*record.polygons, *loops])
        shapes = tuple(as_shapes(body))
        features.append(Feature(record.layer, record.name or f"{record.layer} {index}", shapes))
        if not shapes:
            remarks[record.layer, _ONLY_LINES if record.lines else _NO_AREA].append(index)
        elif repaired:
            remarks[record.layer, _REPAIRED].append(index)
    return features, [
        Note(text.format(features=_named(indices)), layer)
        for (layer, text), indices in remarks.items()
    ]


def _distortion_notes(records: Sequence[Record], frame: Georeference) -> list[Note]:
    """No flat frame is true everywhere. Each record is tried at its point farthest out."""
    points = {at: np.concatenate(one.paths) for at, one in enumerate(records) if one.paths}
    farthest = np.array([some[np.abs(some).sum(axis=1).argmax()] for some in points.values()])
    errors = scale_errors(farthest, frame)
    wrong = [at for at, error in zip(points, errors, strict=True) if error > TRUE_SCALE]
    text = (
        f"Sizes are not true for {_named(wrong)}: so far from the project's origin, lengths are "
        f"off by up to {errors.max():.1%}. Give each distant site a project of its own."
    )
    return [Note(text)] if wrong else []


def _named(indices: Sequence[int]) -> str:
    if len(indices) == 1:
        return f"feature {indices[0]}"
    return f"{counted(len(indices), 'feature')} ({listed(indices)})"
