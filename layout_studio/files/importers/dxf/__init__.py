"""DXF: everything that draws a line, seen from above, and the outlines that the lines make."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from ezdxf.document import Drawing as Document

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.files.importers.dxf.blocks import Block, BlockReader, Stroke
from layout_studio.files.importers.dxf.captions import captions_in, named
from layout_studio.files.importers.dxf.hatches import with_fills_marked
from layout_studio.files.importers.dxf.layers import Layers
from layout_studio.files.importers.dxf.limits import OverLimitError
from layout_studio.files.importers.dxf.loading import load
from layout_studio.files.importers.dxf.units import declared_units
from layout_studio.files.importers.outlines import (
    ACROSS_LAYERS,
    features_across,
    features_on,
    usual_gap,
)
from layout_studio.files.importers.survey import Feature, Note, ReadOptions, Survey
from layout_studio.files.importers.wording import listed

_FARTHEST = 1e12


def read(path: Path, options: ReadOptions) -> Survey:
    try:
        return _survey(path, options)
    except OverLimitError as error:
        raise error.naming(path.name) from None


def _survey(path: Path, options: ReadOptions) -> Survey:
    document, notes = load(path)
    units, scale, unit_notes = declared_units(document)
    layers = Layers(document)
    with np.errstate(all="ignore"):  # Lines with unusable numbers are skipped, and counted.
        space, space_notes = _drawn_space(document, BlockReader(path.name, layers))
        strokes = space.expanded(layers.frozen)
        linework, wholes, unusable = _in_plan(strokes, scale)
        captions = list(captions_in(document.modelspace(), layers, scale))
    skipped = space.skipped + unusable
    notes += [*unit_notes, *space_notes]
    if not linework:
        notes += _skip_notes(skipped, set())
        reasons = " ".join(note.text for note in notes[:3])
        raise InputError(f"{path.name} has no lines or curves to import. {reasons}".strip())

    hidden = layers.hidden & set(linework) if set(linework) - layers.hidden else set()
    frozen = f"Frozen or off, so left out unless chosen: {listed(sorted(hidden))}."
    hidden_notes = [Note(frozen)] if hidden else []
    shown = {layer: lines for layer, lines in linework.items() if layer not in hidden}
    gap = usual_gap([*chain(*shown.values())]) if options.gap is None else options.gap * scale
    features, outline_notes = _features_by_layer(linework, wholes, gap)
    across, across_notes = features_across(shown, features, gap)
    if across and any(feature.layer in shown for feature in features):
        hidden.add(ACROSS_LAYERS)  # It would repeat what the single layers give.
    features = with_fills_marked(features, {one.layer for one in strokes if one.is_hatch})
    features, used = named(features + across, captions)
    skipped -= Counter((layers.of(one.entity), one.entity.dxftype()) for one in used)
    notes += [*_skip_notes(skipped, set(linework)), *hidden_notes, *outline_notes, *across_notes]
    return Survey(
        path.name,
        features,
        units,
        notes,
        linework,
        gap,
        hidden=frozenset(hidden),
        converted_by=scale,
    )


def _features_by_layer(
    linework: dict[str, list[Floats]], wholes: set[tuple[str, int]], gap: float
) -> tuple[list[Feature], list[Note]]:
    found = []
    for layer, lines in linework.items():
        alone = [[line] for at, line in enumerate(lines) if (layer, at) in wholes]
        together = [line for at, line in enumerate(lines) if (layer, at) not in wholes]
        found += [features_on(layer, some, gap) for some in (*alone, together) if some]
    features, notes = zip(*found, strict=True)
    return [*chain(*features)], [*chain(*notes)]


def _drawn_space(document: Document, reader: BlockReader) -> tuple[Block, list[Note]]:
    """Model space or, if nothing is drawn there, the first sheet that has lines."""
    model = reader.read(document.modelspace())
    sheets = [sheet for sheet in document.layouts if sheet.is_any_paperspace]
    if model.lines:
        used = any(entity.dxftype() != "VIEWPORT" for sheet in sheets for entity in sheet)
        return model, [Note("Left out what is drawn in paper space.")] if used else []
    for sheet in sheets:
        if (paper := reader.read(sheet)).lines:
            return paper, [Note("Model space is empty, so paper space was read. Check the scale.")]
    return model, []


def _in_plan(
    strokes: list[Stroke], scale: float
) -> tuple[dict[str, list[Floats]], set[tuple[str, int]], Counter[tuple[str, str]]]:
    """Each layer's lines without heights, which of them are wholes, and a count of the unusable."""
    wholes = set()
    linework: dict[str, list[Floats]] = {}
    unusable: Counter[tuple[str, str]] = Counter()
    for layer, points, _, is_whole in strokes:
        line = points[:, :2] * scale
        if not np.abs(line).max() < _FARTHEST:
            unusable[layer, "line with impossible coordinates"] += 1
        elif np.abs(line - line[0]).max() < 1e-9:
            unusable[layer, "line without length"] += 1
        else:
            linework.setdefault(layer, []).append(line)
            if is_whole:
                wholes.add((layer, len(linework[layer]) - 1))
    return linework, wholes, unusable


def _skip_notes(skipped: Counter[tuple[str, str]], with_lines: set[str]) -> Iterator[Note]:
    """Layers without lines cannot be chosen, so they share one note on the whole file."""
    by_layer: defaultdict[str | None, Counter[str]] = defaultdict(Counter)
    for (layer, what), count in skipped.items():
        by_layer[layer if layer in with_lines else None][what] += count
    for place, counts in by_layer.items():
        heading = f"Layer {place}" if place else "Layers without lines"
        things = listed([f"{count:,} × {what}" for what, count in counts.items()])
        yield Note(f"{heading}: skipped {things}.", place)
