"""The paper's mixed-integer program, solved by HiGHS. Its parts are in `linear_model`.

Where the `support` rule is not linear, a strict model finds layouts, and a lenient one then gives
the bound and any better layouts that happen to be valid. So it is with the rule of resting, which
the lenient model leaves out; its layouts are mended to keep it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.layout import Placement
from layout_studio.kinds.boxes.methods import rebuilding
from layout_studio.kinds.boxes.methods.claims import claimable
from layout_studio.kinds.boxes.methods.cp_sat.size import model_pieces
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance, Piece, pieces_of
from layout_studio.kinds.boxes.methods.milp.costs import total_cost
from layout_studio.kinds.boxes.methods.milp.frame import Frame
from layout_studio.kinds.boxes.methods.milp.polish import polished
from layout_studio.kinds.boxes.methods.milp.resting import require_resting
from layout_studio.kinds.boxes.methods.milp.separation import Separation
from layout_studio.kinds.boxes.methods.milp.support import is_linear, require_support
from layout_studio.kinds.boxes.methods.milp.symmetry import break_symmetry
from layout_studio.kinds.boxes.methods.milp.tiers import Tier, tiers_of
from layout_studio.kinds.boxes.methods.settling import offer_settled, settled
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.linear import (
    Ending,
    Expression,
    Model,
    Values,
    node_limit,
    solve_model,
    state_objective,
    weighted_sum,
)
from layout_studio.solving.run import Run

MOST_PIECES_TO_REST = 24  # With more, the strict model finds nothing and is slow to stop.


@dataclass(frozen=True)
class Program:
    """The constraints, in `frame.model`, and the cost that is to be minimised."""

    frame: Frame
    cost: Expression


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.for_run(problem, run)
    if run.options.start:  # It may be out of date.
        offer_settled(instance, run, pieces_of(problem, run.options.start), tentative=True)
    solve_instance(instance, run)


def solve_instance(instance: Instance, run: Run, *, symmetry_breaking: bool = True) -> None:
    """`steps` counts the nodes of HiGHS."""
    problem = instance.problem
    if problem.maximises:
        offer_settled(instance, run, [], tentative=True)  # The locks alone may not be valid.
    order, endings = _strictness(instance), list[Ending]()
    for strict in order:
        program = build_model(
            instance, run.checkpoint, symmetry_breaking=symmetry_breaking, strict=strict
        )
        if problem.must_rest and not (endings or _is_exact(problem)):
            _mend(instance, run, [])  # So that a stop finds a layout.
        share = 1.0 if strict is order[-1] else 0.75
        endings.append(_solve_program(program, run, strict=strict, share=share))
        trusted = program.frame.resolves_items and not strict
        if trusted and endings[-1] is Ending.INFEASIBLE and run.objective is None:
            raise NoLayoutError(
                "The items cannot be placed so that every rule holds. "
                "Add or enlarge a container, or ease the gaps, zones, locks or support."
            )
    if run.objective is None and Ending.STOPPED not in endings:
        rough = "how items rest on each other"
        if not program.frame.resolves_items:
            rough = "items that are so small beside their containers"
        raise InputError(
            f"The integer program can only approximate {rough}, "
            'and found no layout that way. Use the method "auto".'
        )


def _strictness(instance: Instance) -> tuple[bool, ...]:
    """For each model to solve, in order, whether it is the strict one."""
    if not is_linear(instance.problem):
        return True, False
    if _is_exact(instance.problem) or model_pieces(instance) > MOST_PIECES_TO_REST:
        return (False,)
    return False, True  # Without the rule of resting the model is quicker, and often enough.


def _is_exact(problem: BoxesProblem) -> bool:
    """Whether one model states all of the rules."""
    return is_linear(problem) and not (problem.must_rest and not problem.support)


def export_model(problem: BoxesProblem, locked: Sequence[Placement]) -> Model:
    """The model in the problem's units. The goal "fill" minimises minus the value loaded.

    Like the paper's, it leaves out the rule of resting; the objective's name then says so.
    """
    if not is_linear(problem):
        raise InputError(
            "The support of a base with several sides is not linear, so no linear model states "
            "it exactly. Set support to 0 to export the rest of the problem."
        )
    program = build_model(Instance.of(problem, locked), for_export=True)
    name = "minus_value_loaded" if problem.maximises else "total_cost"
    name += "" if _is_exact(problem) else "_if_items_may_float"
    state_objective(program.frame.model, name, program.cost)
    return program.frame.model


def build_model(
    instance: Instance,
    checkpoint: Callable[[], None] = lambda: None,
    *,
    symmetry_breaking: bool = True,
    strict: bool = False,
    for_export: bool = False,
) -> Program:
    if instance.problem.limits_stacking:
        way_out = "Clear those limits to export it" if for_export else 'Use "auto" or "search"'
        raise InputError(f"The integer program cannot limit the load on top of an item. {way_out}.")
    frame = Frame(instance, for_export=for_export)
    separation = Separation(frame, checkpoint)
    require_support(frame, separation, checkpoint, strict=strict)
    if strict and not instance.problem.support and frame.boxes:
        require_resting(frame, checkpoint)
    if symmetry_breaking:
        break_symmetry(frame, separation)
    return Program(frame, total_cost(frame, separation))


def _solve_program(program: Program, run: Run, *, strict: bool, share: float) -> Ending:
    """Takes at most that `share` of the time left."""
    tiers, end = tiers_of(program.cost), run.clock.elapsed + share * run.remaining
    for at, tier in enumerate(tiers):
        seconds = max(0.0, end - run.clock.elapsed) / (len(tiers) - at)
        ending = _solve_tier(program.frame, tier, run, strict=strict, seconds=seconds)
        if ending is Ending.INFEASIBLE:
            break
    return ending


def _solve_tier(frame: Frame, tier: Tier, run: Run, *, strict: bool, seconds: float) -> Ending:
    instance, problem = frame.instance, frame.problem
    frame.model.setObjective(weighted_sum(tier.terms or [(frame.real("nothing", 0, 0), 1.0)]))
    sign = -1 if problem.maximises else 1
    # The score judges what a lenient model leaves out, and what HiGHS cannot resolve.
    tentative = not frame.resolves_items or not (strict or _is_exact(problem))

    found: list[list[Piece]] = []

    def offer(values: Values) -> None:
        found.append(polished(instance, frame.pieces(values)))
        offer_settled(instance, run, found[-1], tentative=tentative)

    def prove(least_sum: float) -> None:
        if frame.resolves_items and not strict and math.isfinite(least_sum):
            run.prove(claimable(problem, sign * tier.bound(least_sum)))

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
    """Those that float are placed anew. Beyond a few pieces, the strict model finds no layout."""
    run.checkpoint()
    incumbent = Incumbent(instance, run)
    incumbent.pieces = settled(instance, pieces)
    for _ in rebuilding.first_layout(instance, incumbent):
        run.checkpoint()
    incumbent.offer()
