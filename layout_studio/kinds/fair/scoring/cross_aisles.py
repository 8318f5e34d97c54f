"""A row is broken by a cross aisle after at most so many stands."""

from collections.abc import Iterator

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    if not (rule := fair.problem.cross_aisles):
        return
    for run in fair.rows.overlong_runs(rule.every, rule.width):
        yield fair.violation(
            run[rule.every],
            f"needs a cross aisle of {fair.problem.length_text(rule.width)} before it: "
            f"{len(run)} stands are side by side, and the limit is {rule.every}",
        )
