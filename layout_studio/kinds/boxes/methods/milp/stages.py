"""Solves the program with HiGHS, in two forms where one cannot state every rule.

Where the `support` rule is not linear, a strict model finds layouts, and a lenient one then gives
the bound and any better layouts that happen to be valid. So it is with the rule of resting, which
the lenient model leaves out; its layouts are mended to keep it.
"""

import math

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.kinds.boxes.methods import rebuilding
from layout_studio.kinds.boxes.methods.exact_models import model_pieces
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance, Piece, pieces_of
from layout_studio.kinds.boxes.methods.milp.frame import Frame
from layout_studio.kinds.boxes.methods.milp.polish import polished
from layout_studio.kinds.boxes.methods.milp.program import build_model, is_exact
from layout_studio.kinds.boxes.methods.milp.support import is_linear
from layout_studio.kinds.boxes.methods.milp.tiers import Tier, tiers_of
from layout_studio.kinds.boxes.methods.milp.tuning import FIRST_SHARE, MOST_PIECES_TO_REST
from layout_studio.kinds.boxes.methods.settling import fallen, offer_settled
from layout_studio.solving.linear import (
    Ending,
    Expression,
    Values,
    node_limit,
    solve_model,
    weighted_sum,
)
from layout_studio.solving.run import Run


def solve_instance(instance: Instance, run: Run, *, symmetry_breaking: bool = True) -> None:
    """`steps` counts the nodes of HiGHS."""
    problem = instance.problem
    if run.options.start:  # It may be out of date.
        offer_settled(instance, run, pieces_of(problem, run.options.start), tentative=True)
    if problem.maximises:
        offer_settled(instance, run, [], tentative=True)  # The locks alone may not be valid.
    order, endings = _strictness(instance), list[Ending]()
    for strict in order:
        frame, cost = build_model(
            instance, run.checkpoint, symmetry_breaking=symmetry_breaking, strict=strict
        )
        if problem.must_rest and not (endings or is_exact(problem)):
            _mend(instance, run, [])  # So that a stop finds a layout.
        share = 1.0 if strict is order[-1] else FIRST_SHARE
        endings.append(_solve_program(frame, cost, run, strict=strict, share=share))
        trusted = frame.resolves_items and not strict
        if trusted and endings[-1] is Ending.INFEASIBLE and run.objective is None:
            raise NoLayoutError(
                "The items cannot be placed so that every rule holds. "
                "Add or enlarge a container, or ease the gaps, zones, locks or support."
            )
    if run.objective is None and Ending.STOPPED not in endings:
        rough = "how items rest on each other"
        if not frame.resolves_items:
            rough = "items that are so small beside their containers"
        raise InputError(
            f"The integer program can only approximate {rough}, "
            'and found no layout that way. Use the method "auto".'
        )


def _strictness(instance: Instance) -> tuple[bool, ...]:
    """For each model to solve, in order, whether it is the strict one."""
    if not is_linear(instance.problem):
        return True, False
    if is_exact(instance.problem) or model_pieces(instance) > MOST_PIECES_TO_REST:
        return (False,)
    return False, True  # Without the rule of resting the model is quicker, and often enough.


def _solve_program(
    frame: Frame, cost: Expression, run: Run, *, strict: bool, share: float
) -> Ending:
    """Takes at most that `share` of the time left."""
    tiers, end = tiers_of(cost), run.clock.elapsed + share * run.remaining
    for at, tier in enumerate(tiers):
        seconds = max(0.0, end - run.clock.elapsed) / (len(tiers) - at)
        ending = _solve_tier(frame, tier, run, strict=strict, seconds=seconds)
        if ending is Ending.INFEASIBLE:
            break
    return ending


def _solve_tier(frame: Frame, tier: Tier, run: Run, *, strict: bool, seconds: float) -> Ending:
    instance, problem = frame.instance, frame.problem
    frame.model.setObjective(weighted_sum(tier.terms or [(frame.real("nothing", 0, 0), 1.0)]))
    sign = -1 if problem.maximises else 1
    # The score judges what a lenient model leaves out, and what HiGHS cannot resolve.
    tentative = not frame.resolves_items or not (strict or is_exact(problem))

    found: list[list[Piece]] = []

    def offer(values: Values) -> None:
        found.append(polished(instance, frame.pieces(values)))
        offer_settled(instance, run, found[-1], tentative=tentative)

    def prove(least_sum: float) -> None:
        if frame.resolves_items and not strict and math.isfinite(least_sum):
            run.prove(sign * tier.bound(least_sum))

    outcome = solve_model(
        frame.model,
        run,
        on_solution=offer,
        on_bound=prove,
        seconds=seconds,
        mip_feasibility_tolerance=1e-8,  # Big-M magnifies whatever a binary is off by.
        **node_limit(run),
    )
    if outcome.values:
        offer(outcome.values)
    prove(outcome.bound)
    if problem.must_rest and tentative:
        for pieces in reversed(found):
            _mend(instance, run, pieces)
    return outcome.ending


def _mend(instance: Instance, run: Run, pieces: list[Piece]) -> None:
    """Offers the layout with its floating pieces placed anew."""
    run.checkpoint()
    incumbent = Incumbent(instance, run)
    incumbent.pieces = fallen(instance, pieces)
    for _ in rebuilding.first_layout(instance, incumbent):
        run.checkpoint()
    incumbent.offer()
