"""Projects and their scenarios."""

from typing import Annotated, Any, Self

from pydantic import Field, SerializeAsAny, ValidationInfo, field_validator, model_validator

from layout_studio.core.backdrops import Georeference, Underlay
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.core.units import Unit
from layout_studio.core.value import Name, Value, optional, require_unique
from layout_studio.kinds.registry import KINDS


class Scenario(Value):
    """One whole problem and, optionally, its layout.

    `hidden` and `locked` hold the ids of things that the editor does not show or will not move.
    They make no difference to solving.
    """

    name: Name = "Base"
    problem: SerializeAsAny[Problem]
    hidden: tuple[str, ...] = optional(())
    locked: tuple[str, ...] = optional(())
    layout: Layout | None = optional(None)

    @property
    def out_of_date(self) -> bool:
        """Whether the problem has changed since the layout was made."""
        made_for = self.layout.fingerprint if self.layout else None
        return made_for is not None and made_for != self.problem.fingerprint()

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
        scenarios = list(self.scenarios)
        scenarios[index] = scenario
        return self.replace(scenarios=scenarios)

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
