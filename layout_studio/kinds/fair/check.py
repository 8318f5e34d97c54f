"""Reasons why a fair problem cannot be solved."""

from collections.abc import Iterator

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import shape_fault
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem import FairProblem


def check(problem: FairProblem) -> None:
    if not problem.areas:
        raise InputError("There is no area to put stands in. Draw or import one first.")
    for fault in faulty_shapes(problem):
        raise InputError(f"{fault.message}.", fault.subjects)
    if problem.access and not problem.access.entrances:
        raise InputError("There is no entrance. Add one, or leave the passage blank.")


def faulty_shapes(problem: FairProblem) -> Iterator[Violation]:
    for group in problem.named_groups:
        for index, entry in enumerate(getattr(problem, group)):
            if getattr(entry, "enabled", True) and (fault := shape_fault(entry.shape)):
                yield Violation(f"{entry.id} {fault}", (Ref(group, index),))
