"""What a drawing holds, before the user says which parts are areas and which are zones."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from layout_studio.core.errors import InputError
from layout_studio.core.shapes import Shape
from layout_studio.core.units import Unit


@dataclass(frozen=True)
class Feature:
    """One thing in a file, in the file's coordinates. A repair can leave it in several parts."""

    layer: str
    name: str
    shapes: tuple[Shape, ...]


@dataclass(frozen=True)
class Note:
    """Something that was repaired or skipped; on `layer`, or in the file as a whole."""

    text: str
    layer: str | None = None


@dataclass(frozen=True)
class Survey:
    """`units` is what the file declares, if anything."""

    name: str
    features: Sequence[Feature]
    units: Unit | None
    notes: Sequence[Note] = field(default_factory=list)

    @property
    def layers(self) -> list[str]:
        return list(dict.fromkeys(feature.layer for feature in self.features))

    def chosen(self, layers: Sequence[str] = (), indices: Sequence[int] = ()) -> list[Feature]:
        """The features on these layers (all by default); of those, the ones at these indices."""
        known = {layer.casefold() for layer in self.layers}
        for layer in layers:
            if layer.casefold() not in known:
                raise InputError(
                    f'{self.name} has no closed outline on a layer "{layer}". '
                    f"These layers have some: {', '.join(self.layers)}."
                )
        wanted = {layer.casefold() for layer in layers} or known
        features = [feature for feature in self.features if feature.layer.casefold() in wanted]
        for index in indices:
            if not 0 <= index < len(features):
                last = len(features) - 1
                raise InputError(f"{self.name} has no feature {index}; they run from 0 to {last}.")
        return [features[index] for index in dict.fromkeys(indices)] if indices else features

    def notes_on(self, features: Sequence[Feature]) -> list[str]:
        layers = {None, *(feature.layer for feature in features)}
        return [note.text for note in self.notes if note.layer in layers]
