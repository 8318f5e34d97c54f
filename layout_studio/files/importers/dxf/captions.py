"""Names outlines after the text that stands in or next to them."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.mtext import MText
from ezdxf.entities.text import Text

from layout_studio.core.geometry import Geometry, as_geometry, turned
from layout_studio.files.importers.dxf.layers import Layers
from layout_studio.files.importers.dxf.names import readable
from layout_studio.files.importers.survey import Feature

_LONGEST_NAME = 60  # A longer text is a remark.
_LETTER_WIDTH, _REACH = 0.7, 3  # In heights of the text
_SITE_SHARE = 0.5  # Of the largest area. What is that large and holds others takes no name.
_FARTHEST = 1e12


class Caption(NamedTuple):
    """`line` is roughly where its letters run, from or through its `anchor`."""

    text: str
    height: float
    anchor: Geometry
    line: Geometry
    entity: DXFEntity


def captions_in(space: Iterable[DXFEntity], layers: Layers, scale: float) -> Iterator[Caption]:
    """The visible texts, and the attributes of block references."""
    for entity in space:
        if not isinstance(entity, Text | MText | Insert) or not _shows(entity, layers):
            continue
        for one in entity.attribs if isinstance(entity, Insert) else [entity]:
            with contextlib.suppress(Exception):  # ezdxf has many errors for a damaged entity.
                if _shows(one, layers) and (caption := _caption(one, scale)):
                    yield caption


def named(
    features: Sequence[Feature], captions: Sequence[Caption]
) -> tuple[list[Feature], list[Caption]]:
    """The features with their names, and the captions that gave one.

    Text inside goes before text nearby, words before numbers, and tall letters before small ones.
    """
    if not (features and captions):
        return list(features), []
    bodies = np.array([_body(feature) for feature in features])
    areas, tree = shapely.area(bodies), shapely.STRtree(bodies)
    takes_name = areas < _SITE_SHARE * areas.max()
    for at in np.flatnonzero(~takes_name):
        takes_name[at] = (areas[tree.query(bodies[at], "intersects")] > 0.9 * areas[at]).all()
    chosen: dict[int, Caption] = {}
    outside = []
    for one in sorted(captions, key=lambda c: (not any(map(str.isalpha, c.text)), -c.height)):
        around = tree.query(one.anchor, "intersects")
        if len(around := around[takes_name[around]]):
            # A hatch and its outline are equally small, and either may be imported.
            for at in around[areas[around] <= 1.01 * areas[around].min()].tolist():
                chosen.setdefault(at, one)
        else:
            outside.append(one)
    for one in outside:
        near = tree.query(one.line, "dwithin", _REACH * one.height)
        if len(near := near[takes_name[near]]):
            gaps = shapely.distance(bodies[near], one.line)
            for at in near[gaps <= gaps.min() + 0.01 * one.height].tolist():
                chosen.setdefault(at, one)
    renamed = [
        replace(one, name=chosen[at].text) if at in chosen else one
        for at, one in enumerate(features)
    ]
    return renamed, list(dict.fromkeys(chosen.values()))


def _body(feature: Feature) -> Geometry:
    error = feature.area**0.5 / 100
    return shapely.union_all([as_geometry(one, error, outside=False) for one in feature.shapes])


def _shows(entity: DXFEntity, layers: Layers) -> bool:
    unseen = entity.dxf.invisible or getattr(entity, "is_invisible", False)
    return not unseen and layers.of(entity) not in layers.hidden


def _caption(entity: Text | MText, scale: float) -> Caption | None:
    if isinstance(entity, MText):
        lines, anchor = entity.plain_text(split=True), entity.dxf.insert
        height, angle = entity.dxf.char_height, entity.get_rotation()
        before = (entity.dxf.attachment_point - 1) % 3 / 2
    else:
        lines, anchor = [entity.plain_text()], entity.ocs().to_wcs(entity.get_placement()[1])
        height, angle = entity.dxf.height, entity.dxf.rotation
        before = {1: 0.5, 2: 1, 4: 0.5}.get(entity.dxf.halign, 0)
    text = " ".join("".join(filter(str.isprintable, readable(" ".join(lines)))).split())
    length = _LETTER_WIDTH * height * max(map(len, lines))
    start = np.array([anchor.x, anchor.y])
    ends = (start + turned(length * np.array([(-before, 0), (1 - before, 0)]), angle)) * scale
    if not (0 < len(text) <= _LONGEST_NAME and np.abs(ends).max() < _FARTHEST):
        return None
    place = shapely.Point(start * scale)
    return Caption(text, height * scale, place, shapely.LineString(ends), entity)
