"""The verdict on a layout."""

from dataclasses import dataclass, field

from layout_studio.core.ref import Ref
from layout_studio.core.units import Measure, Unit


@dataclass(frozen=True)
class Figure:
    """A number that describes a layout. `key` is its name in scripts, `label` for people.

    Summaries leave out a `detail`.
    """

    key: str
    label: str
    value: float
    measure: Measure = Measure.PLAIN
    detail: bool = False

    def text(self, unit: Unit) -> str:
        return self.measure.text(self.value, unit)


@dataclass(frozen=True)
class Violation:
    """A broken rule, in words, and the things that break it."""

    message: str
    subjects: tuple[Ref, ...] = ()

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Score:
    """A layout's objective, the figures behind it, and every rule that it breaks."""

    headline: Figure
    figures: list[Figure] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)

    @property
    def objective(self) -> float:
        return self.headline.value

    @property
    def main_figures(self) -> list[Figure]:
        return [figure for figure in self.figures if not figure.detail]

    @property
    def terms(self) -> dict[str, float]:
        return {figure.key: figure.value for figure in (self.headline, *self.figures)}

    @property
    def culprits(self) -> frozenset[Ref]:
        """The things to show in red: the first subject of a violation, and its equals."""
        return frozenset(
            subject
            for violation in self.violations
            for subject in violation.subjects
            if subject.group == violation.subjects[0].group
        )
