"""What a drawing or a map holds, before the user says which parts are areas and which are zones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from layout_studio.core.backdrops import Georeference
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, area_of
from layout_studio.core.shapes import Shape
from layout_studio.core.units import METRES, Unit
from layout_studio.files.importers.wording import listed


@dataclass(frozen=True)
class ReadOptions:
    """`gap` is the widest that is closed between loose lines, in the file's units.

    A map is brought into the frame of `georeference`, if the project has one already. `crs` names
    the reference system of a map that gives none, or the wrong one.
    """

    gap: float | None = None
    georeference: Georeference | None = None
    crs: str | None = None


@dataclass(frozen=True)
class Feature:
    """One thing in a file. It may have several parts, or in a map none that has an area.

    A hatch that only fills an outline on another layer names that layer in `fills`.
    """

    layer: str
    name: str
    shapes: tuple[Shape, ...]
    fills: str | None = None

    @property
    def area(self) -> float:
        return sum(map(area_of, self.shapes))


@dataclass(frozen=True)
class Note:
    """Something that was repaired or skipped; on `layer`, or in the file as a whole."""

    text: str
    layer: str | None = None


@dataclass(frozen=True)
class Survey:
    """`units` is what the file declares, if anything, and `gap` the tolerance that was used.

    `linework` holds all of each layer's lines, closed or not, as arrays of points. `hidden`
    layers are taken only when named. If the file declares a unit that projects lack, all its
    lengths were multiplied by `converted_by` to bring them into `units`.
    """

    name: str
    features: Sequence[Feature]
    units: Unit | None
    notes: Sequence[Note] = field(default_factory=list)
    linework: Mapping[str, Sequence[Floats]] = field(default_factory=dict)
    gap: float | None = None
    georeference: Georeference | None = None
    hidden: frozenset[str] = frozenset()
    converted_by: float = 1.0

    @property
    def is_placed(self) -> bool:
        """Whether it lies on the Earth, in true metres. Another unit would move it."""
        return bool(self.georeference and self.units)

    def factor_to(self, target: Unit, true_units: Unit | None = None) -> float:
        """What turns these lengths into `target`; `true_units` overrules the file's own."""
        if true_units and not self.is_placed:
            return unit_factor(true_units, target) / self.converted_by
        return unit_factor(self.units or target, target)

    @property
    def layers(self) -> list[str]:
        return list(dict.fromkeys([*(feature.layer for feature in self.features), *self.linework]))

    def layers_named(self, names: Sequence[str]) -> list[str]:
        """In any letter case. No names mean all layers that are not hidden."""
        known = {layer.casefold(): layer for layer in self.layers}
        for name in names:
            if name.casefold() not in known:
                raise InputError(
                    f'{self.name} has no layer "{name}". It has: {listed(self.layers)}.'
                )
        shown = [layer for layer in self.layers if layer not in self.hidden]
        return [known[name.casefold()] for name in names] or shown

    def chosen(self, layers: Sequence[str] = (), indices: Sequence[int] = ()) -> list[Feature]:
        """The features on these layers (or all shown); of those, the ones at these indices."""
        wanted = set(self.layers_named(layers))
        features = [one for one in self.features if one.layer in wanted and one.fills not in wanted]
        for index in indices if features else ():
            if not 0 <= index < len(features):
                last = len(features) - 1
                raise InputError(f"{self.name} has no feature {index}; they run from 0 to {last}.")
        if indices and features:
            features = [features[index] for index in dict.fromkeys(indices)]
        if not any(feature.shapes for feature in features):
            advice = self._where_outlines_are()
            raise InputError(f"What was chosen from {self.name} has no closed outline. {advice}")
        return features

    def notes_on(self, layers: Sequence[str]) -> list[str]:
        return [note.text for note in self.notes if note.layer is None or note.layer in layers]

    def _where_outlines_are(self) -> str:
        if closed := list(dict.fromkeys(one.layer for one in self.features if one.shapes)):
            return f"These layers have some: {listed(closed)}."
        if self.gap is None:
            return "Import it as an underlay."
        return "Import it as an underlay, or allow a wider gap."


def unit_factor(source: Unit, target: Unit) -> float:
    return METRES[source] / METRES[target]


def truer_frame(survey: Survey, chosen: Sequence[Feature]) -> Georeference | None:
    """The frame to read a wide map in again, if the survey's own distorts the chosen features."""
    corners = np.array([shape.bounds[:2] for feature in chosen for shape in feature.shapes])
    if (frame := survey.georeference) is None or not len(corners):
        return None
    from layout_studio.files import map_frames  # It loads pyproj.

    if map_frames.scale_errors(corners, frame).max() <= map_frames.TRUE_SCALE:
        return None
    return map_frames.frame_at(map_frames.in_degrees(corners, frame)[0], map_frames.WGS84)
