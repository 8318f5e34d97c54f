"""Puts the chosen parts of a drawing or a map into a project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from layout_studio.core.backdrops import LineUnderlay, Underlay
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import area_of, joint_bounds
from layout_studio.core.shapes import Shape
from layout_studio.core.units import Measure, Unit, format_length
from layout_studio.editing.entries import with_added
from layout_studio.files.importers.survey import Feature, Survey
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Project

UNDERLAY = "underlay"


@dataclass(frozen=True)
class Selection:
    """Features for each of the problem's lists, and layers for an underlay.

    `factor` turns the file's lengths into the project's.
    """

    survey: Survey
    features: Mapping[str, Sequence[Feature]]
    underlay_layers: Sequence[str]
    factor: float

    def shapes(self, group: str) -> list[tuple[str, Shape]]:
        return [
            (one.name, shape.scaled(self.factor))
            for one in self.features[group]
            for shape in one.shapes
        ]

    def underlay(self) -> LineUnderlay | None:
        lines = [
            (line * self.factor).round(6).tolist()
            for layer in self.underlay_layers
            for line in self.survey.linework.get(layer, ())
            if len(line) > 1
        ]
        return LineUnderlay(name=self.survey.name, lines=tuple(lines)) if lines else None

    def real_size(self, group: str, units: Unit) -> str:
        """The area and extent, by which users can tell that the units are right."""
        shapes = [shape for _, shape in self.shapes(group)]
        left, bottom, right, top = joint_bounds(shape.bounds for shape in shapes) or (0, 0, 0, 0)
        width, height = format_length(right - left, units), format_length(top - bottom, units)
        return f"{Measure.AREA.text(sum(map(area_of, shapes)), units)} within {width} by {height}"

    def added_to(self, project: Project, index: int) -> Project:
        scenario = project.scenarios[index]
        kind = kind_of(scenario.problem)
        for role in self.features.keys() - kind.from_shape.keys():
            roles = ", ".join([*kind.from_shape, UNDERLAY])
            raise InputError(
                f"A {kind.name} problem cannot take {role} from a drawing. Use: {roles}."
            )
        for role, make in kind.from_shape.items():  # In the kind's order: exits need their walls.
            if role in self.features:
                made = [make(scenario.problem, name, shape) for name, shape in self.shapes(role)]
                scenario = with_added(scenario, kind.role_lists.get(role, role), made)
        project = project.with_scenario(index, scenario)
        if underlay := self.underlay():
            project = with_underlay(project, underlay)
        return project.replace(georeference=project.georeference or self.survey.georeference)


def with_underlay(project: Project, underlay: Underlay) -> Project:
    """It replaces one that came from a file of the same name."""
    others = [other for other in project.underlays if other.name != underlay.name]
    return project.replace(underlays=(*others, underlay))
