"""Reasons why a line problem cannot be solved."""

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.ref import Ref
from layout_studio.kinds.line.problem import LineProblem

MOST_ITEMS = 5000  # Solvers hold a cost for every pair.


def check(problem: LineProblem) -> None:
    if not problem.items:
        raise InputError("There are no objects to place. Draw, paste or import some first.")
    if len(problem.items) + len(problem.zones) > MOST_ITEMS:
        raise InputError(f"A line holds at most {MOST_ITEMS:,} objects and zones.")
    text, slack = problem.length_text, 1e-9 * problem.length
    gaps = problem.gap_table()
    special = {name for pair in gaps for name in pair}
    usual = free_stretches(problem, [problem.clearance] * len(problem.zones))
    for position, item in enumerate(problem.items):
        stretches = usual
        if item.id in special:
            pairs = (frozenset((item.id, zone.id)) for zone in problem.zones)
            stretches = free_stretches(problem, [gaps.get(p, problem.clearance) for p in pairs])
        longest = max((end - start for start, end in stretches), default=0.0)
        if item.length > longest + slack:
            raise NoLayoutError(
                f"{item.id} is {text(item.length)} long; "
                f"the longest free stretch is {text(longest)}.",
                [Ref("items", position)],
            )

    least = min([problem.clearance, *gaps.values()])
    stretches = free_stretches(problem, [least] * len(problem.zones))
    room = sum(end - start for start, end in stretches)
    between = least * max(0, len(problem.items) - len(stretches))
    needed = sum(item.length for item in problem.items) + between
    if needed > room + slack:
        clearances = " with their clearances" if between else ""
        raise NoLayoutError(
            f"The objects need {text(needed)}{clearances}, and only {text(room)} are free."
        )


def free_stretches(problem: LineProblem, margins: list[float]) -> list[tuple[float, float]]:
    """What is left of the line beside the zones, each with its margin."""
    taken = sorted((z.start - m, z.end + m) for z, m in zip(problem.zones, margins, strict=True))
    stretches, reached = [], 0.0
    for start, end in (*taken, (problem.length, problem.length)):
        if min(start, problem.length) > reached:
            stretches.append((reached, min(start, problem.length)))
        reached = max(reached, end)
    return stretches
