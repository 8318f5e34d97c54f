"""Projects and their scenarios."""

from typing import Annotated, Any, Self

from pydantic import Field, SerializeAsAny, ValidationInfo, field_validator, model_validator

from layout_studio.core.backdrops import Georeference, Underlay
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.core.scaling import scaled
from layout_studio.core.units import METRES, Unit
from layout_studio.core.value import Flag, Name, Since, Value, optional, require_unique
from layout_studio.kinds.registry import KINDS, kind_of


class Scenario(Value):
    """One whole problem and, optionally, its layout.

    `hidden` and `locked` hold the ids of things that the editor does not show or will not move.
    They make no difference to solving. A `frozen` scenario is a baseline, such as a survey of
    today's layout: nothing solves or edits it.
    """

    name: Name = "Base"
    frozen: Annotated[Flag, Since(2)] = optional(False)
    problem: SerializeAsAny[Problem]
    hidden: tuple[str, ...] = optional(())
    locked: tuple[str, ...] = optional(())
    layout: Layout | None = optional(None)

    @property
    def out_of_date(self) -> bool:
        """Whether the problem has changed since the layout was made."""
        made_for = self.layout.fingerprint if self.layout else None
        return made_for is not None and made_for != self.problem.fingerprint()

    def require_unfrozen(self) -> None:
        if self.frozen:
            raise InputError(f'"{self.name}" is frozen. Unfreeze it, or work on a duplicate.')

    def scaled(self, factor: float) -> Self:
        """With every length multiplied by the factor. What is known of its layout still holds."""
        problem = self.problem.scaled(factor)
        if self.layout is None:
            return self.replace(problem=problem)
        layout = scaled(self.layout, factor, problem.axis_factors(factor))
        if self.out_of_date:
            return self.replace(problem=problem, layout=layout.edited(layout.placements))
        claims: dict[str, Any] = {"fingerprint": layout.fingerprint and problem.fingerprint()}
        if layout.objective:
            score = kind_of(problem).score
            before = score(self.problem, self.layout).objective
            ratio = score(problem, layout).objective / before if before else 1
            claims["objective"] = layout.objective * ratio
            claims["bound"] = layout.bound and layout.bound * ratio
        return self.replace(problem=problem, layout=layout.replace(**claims))

    @field_validator("problem", mode="before")
    @classmethod
    def _of_its_kind(cls, problem: Any) -> Any:
        if not isinstance(problem, dict):
            return problem
        name = problem.get("kind")
        if not isinstance(name, str) or name not in KINDS:
            found = f", not {name!r}" if "kind" in problem else ""
            raise ValueError(f"kind should be one of {', '.join(KINDS)}{found}")
        if len(problem) == 1:
            return KINDS[name].blank("m")
        return KINDS[name].problem_type.model_validate(problem)

    @model_validator(mode="after")
    def _placements_suit_the_kind(self) -> Self:
        if self.layout and (fault := self.problem.layout_fault(self.layout)):
            raise ValueError(fault)
        return self


class Project(Value):
    """Scenarios that share a unit of length and a place in the world."""

    name: str = "Untitled"
    units: Unit = "m"
    georeference: Georeference | None = optional(None)
    scenarios: Annotated[tuple[Scenario, ...], Field(min_length=1)]
    underlays: tuple[Underlay, ...] = optional(())

    @classmethod
    def blank(cls, kind: str, name: str = "Untitled", units: Unit = "m") -> Self:
        return cls(name=name, units=units, scenarios=(Scenario(problem=KINDS[kind].blank(units)),))

    def scenario_index(self, name: str | None = None) -> int:
        """The position of the scenario with this name; the first by default."""
        names = [scenario.name for scenario in self.scenarios]
        if name is None:
            return 0
        if name not in names:
            raise InputError(f'There is no scenario "{name}". The project has: {", ".join(names)}.')
        return names.index(name)

    def with_scenario(self, index: int, scenario: Scenario) -> Self:
        """Raises InputError if that would change a scenario that stays frozen."""
        scenarios = list(self.scenarios)
        old, scenarios[index] = scenarios[index], scenario
        if old.frozen and old.replace(name=scenario.name, hidden=scenario.hidden) != scenario:
            scenario.require_unfrozen()
        return self.replace(scenarios=scenarios)

    def converted(self, units: Unit) -> Self:
        """The same project in another unit of length: everything keeps its size and its cost."""
        if units not in METRES:
            raise InputError(f'There is no unit "{units}". Use: {", ".join(METRES)}.')
        factor = METRES[self.units] / METRES[units]
        return self.replace(
            units=units,
            scenarios=[scenario.scaled(factor) for scenario in self.scenarios],
            underlays=[scaled(underlay, factor) for underlay in self.underlays],
        )

    @field_validator("scenarios")
    @classmethod
    def _named_apart_and_in_project_units(
        cls, scenarios: tuple[Scenario, ...], info: ValidationInfo
    ) -> tuple[Scenario, ...]:
        require_unique((scenario.name for scenario in scenarios), "name")
        units = info.data.get("units", "m")
        return tuple(
            scenario
            if scenario.problem.units == units
            else scenario.model_copy(update={"problem": scenario.problem.in_units(units)})
            for scenario in scenarios
        )
