"""Puts the features of a drawing into a scenario."""

from collections.abc import Sequence

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import area_of, joint_bounds
from layout_studio.core.shapes import Shape
from layout_studio.core.units import METRES, Measure, Unit, format_length
from layout_studio.editing import with_added
from layout_studio.files.importers.survey import Feature
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Scenario


def shapes_in(features: Sequence[Feature], source: Unit, target: Unit) -> list[tuple[str, Shape]]:
    """Each shape with its name, converted from the file's units to the project's."""
    factor = METRES[source] / METRES[target]
    return [(one.name, shape.scaled(factor)) for one in features for shape in one.shapes]


def with_shapes(scenario: Scenario, group: str, shapes: Sequence[tuple[str, Shape]]) -> Scenario:
    problem = scenario.problem
    makers = kind_of(problem).from_shape
    if group not in makers:
        roles = f" Use: {', '.join(makers)}." if makers else ""
        raise InputError(f"A {problem.kind} problem cannot take {group} from a drawing.{roles}")
    return with_added(scenario, group, [makers[group](problem, *named) for named in shapes])


def real_size(shapes: Sequence[tuple[str, Shape]], units: Unit) -> str:
    """Their area and extent, by which users can tell that the units are right."""
    left, bottom, right, top = joint_bounds(shape.bounds for _, shape in shapes) or (0, 0, 0, 0)
    area = Measure.AREA.text(sum(area_of(shape) for _, shape in shapes), units)
    width, height = format_length(right - left, units), format_length(top - bottom, units)
    return f"{area} within {width} by {height}"
