"""From the lines of one layer, in any format, to its features."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Floats
from layout_studio.core.shapes import Circle, clean_point
from layout_studio.core.units import counted, format_number, round_step, without_noise
from layout_studio.files.importers.joining import MOST_MEETINGS, joined
from layout_studio.files.importers.nesting import Outline, nested
from layout_studio.files.importers.survey import Feature, Note
from layout_studio.files.repairing import repaired

ACROSS_LAYERS = "All layers joined"

_GAP_SHARE = 5e-4
_LEAST_POINTS_OF_A_CIRCLE = 360


def usual_gap(lines: Sequence[Floats]) -> float:
    """A round length, small beside the drawing. A few strays far away do not count."""
    lows = np.quantile([line.min(axis=0) for line in lines], 0.1, axis=0, method="lower")
    highs = np.quantile([line.max(axis=0) for line in lines], 0.9, axis=0, method="higher")
    drawn = sum(float(np.abs(np.diff(line, axis=0)).sum()) for line in lines)
    size = min(float(max(highs - lows)), drawn)  # Among few lines, a stray passes the quantiles.
    return round_step(max(_GAP_SHARE * size, 1e-9))


def features_on(
    layer: str, lines: Sequence[Floats], gap: float
) -> tuple[list[Feature], list[Note]]:
    """A closed line ends with its first point; the others are joined where they can be."""
    outlines, loose, texts = _closed_outlines(lines, gap)
    if loose:
        more, joining_texts = _joined_outlines(loose, gap)
        outlines += more
        texts += joining_texts
    result = nested(outlines)
    if result.doubles:
        texts.append(f"dropped {counted(result.doubles, 'outline')} drawn twice")
    if result.holes:
        texts.append(f"made {counted(result.holes, 'hole')} of outlines inside others")
    features = [Feature(layer, layer, shapes) for shapes in result.regions]
    return features, [Note(f"Layer {layer}: {text}.", layer) for text in texts]


def features_across(
    linework: Mapping[str, Sequence[Floats]], known: Sequence[Feature], gap: float
) -> tuple[list[Feature], list[Note]]:
    """What the loose lines of all layers enclose together, such as walls with their doors.

    Nothing, unless that gives an outline beyond those `known` from single layers.
    """
    loose = [[line for line in lines if not _closes(line, gap)] for lines in linework.values()]
    if sum(map(bool, loose)) < 2 or ACROSS_LAYERS in linework:
        return [], []
    features, notes = features_on(ACROSS_LAYERS, [line for lines in loose for line in lines], gap)
    if set(map(_rough_bounds, features)) <= set(map(_rough_bounds, known)):
        return [], []
    hint = f'Some lines close only with those of other layers: see the layer "{ACROSS_LAYERS}".'
    return features, [Note(hint), *notes]


def _rough_bounds(feature: Feature) -> tuple[float, ...]:
    return tuple(round(side, 4) for side in feature.shapes[0].bounds)


def _closed_outlines(
    lines: Sequence[Floats], gap: float
) -> tuple[list[Outline], list[Floats], list[str]]:
    """The outlines of lines that close by themselves, the other lines, and what was repaired."""
    outlines, loose, crossing, ajar = [], [], 0, 0
    for line in lines:
        body = shapely.polygons(line) if _closes(line, gap) else shapely.Polygon()
        if crosses := not body.is_valid:
            body = repaired(body)
        if body.area <= 1e-9 * body.length**2:
            loose.append(line)
            continue
        outlines.append(Outline(shapely.remove_repeated_points(body), _circle_through(line)))
        crossing += crosses
        ajar += math.dist(line[0], line[-1]) > 1e-9 * body.length
    texts = []
    if crossing:
        texts.append(f"repaired {counted(crossing, 'self-crossing outline')}")
    if ajar:
        texts.append(f"closed a small gap in {counted(ajar, 'outline')}")
    return outlines, loose, texts


def _closes(line: Floats, gap: float) -> bool:
    opening = math.dist(line[0], line[-1])
    # The ends of a tiny arc are close together too.
    return len(line) > 3 and opening <= gap and 2 * opening < float(np.ptp(line, axis=0).max())


def _circle_through(ring: Floats) -> Circle | None:
    if len(ring) <= _LEAST_POINTS_OF_A_CIRCLE:
        return None
    offsets = ring[:-1] - ring[0]
    middle = offsets.mean(axis=0)
    radii = np.hypot(*(offsets - middle).T)
    radius = without_noise(float(radii.mean()))
    if np.ptp(radii) >= 1e-6 * radius:
        return None
    return Circle(center=clean_point(ring[0] + middle), radius=radius)


def _joined_outlines(lines: Sequence[Floats], gap: float) -> tuple[list[Outline], list[str]]:
    result = joined(lines, gap)
    if result is None:
        return [], [f"did not join its loose lines, which meet over {MOST_MEETINGS:,} times"]
    texts = []
    if result.outlines:
        text = f"joined loose lines into {counted(len(result.outlines), 'outline')}"
        across = f", across gaps of up to {format_number(result.widest_gap)}"
        texts.append(text + across if result.widest_gap else text)
    if result.unused_lines:
        unused = counted(result.unused_lines, "line")
        texts.append(f"found no outline for {unused}, with a gap of {format_number(gap)} allowed")
    return [Outline(body) for body in result.outlines], texts
