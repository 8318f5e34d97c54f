"""The paper's mixed-integer program, solved by HiGHS. Its parts are in `linear_model`.

Where the `support` rule is not linear, a strict model finds layouts, and a lenient one then gives
the bound and any better layouts that happen to be valid.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.layout import Placement
from layout_studio.kinds.boxes.instance import Instance, pieces_of
from layout_studio.kinds.boxes.linear_model.costs import total_cost
from layout_studio.kinds.boxes.linear_model.frame import Frame
from layout_studio.kinds.boxes.linear_model.polish import polished
from layout_studio.kinds.boxes.linear_model.separation import Separation
from layout_studio.kinds.boxes.linear_model.support import is_linear, require_support
from layout_studio.kinds.boxes.linear_model.symmetry import break_symmetry
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.settling import offer_settled
from layout_studio.solving.linear import (
    Ending,
    Expression,
    Model,
    Values,
    model_unit,
    node_limit,
    solve_model,
    state_objective,
    weighted_sum,
)
from layout_studio.solving.run import Run


@dataclass(frozen=True)
class Program:
    """The constraints, in `frame.model`, and the cost that is to be minimised."""

    frame: Frame
    cost: Expression


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.of(problem, run.locked)
    if run.options.start:
        offer_settled(instance, run, pieces_of(problem, run.options.start))
    solve_instance(instance, run)


def solve_instance(instance: Instance, run: Run, *, symmetry_breaking: bool = True) -> None:
    """`steps` counts the nodes of HiGHS."""
    if instance.problem.maximises:
        offer_settled(instance, run, [])
    for strict in (False,) if is_linear(instance.problem) else (True, False):
        program = build_model(
            instance, run.checkpoint, symmetry_breaking=symmetry_breaking, strict=strict
        )
        ending = _solve_program(program, run, proves=not strict)
    if run.objective is not None:
        return
    if ending is Ending.INFEASIBLE:
        raise NoLayoutError(
            "The items cannot be placed so that every rule holds. "
            "Add or enlarge a container, or ease the gaps, zones, locks or support."
        )
    if ending is Ending.OPTIMAL and not is_linear(instance.problem):
        raise InputError(
            "The integer program can only approximate the support of a base with several sides, "
            'and found no layout that way. Use the method "cp-sat".'
        )


def export_model(problem: BoxesProblem, locked: Sequence[Placement]) -> Model:
    """The model in the problem's units. The goal "fill" minimises minus the value loaded."""
    if not is_linear(problem):
        raise InputError(
            "The support of a base with several sides is not linear, so no linear model states "
            "it exactly. Set support to 0 to export the rest of the problem."
        )
    program = build_model(Instance.of(problem, locked), for_export=True)
    name = "minus_value_loaded" if problem.maximises else "total_cost"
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
    if symmetry_breaking:
        break_symmetry(frame, separation)
    return Program(frame, total_cost(frame, separation))


def _solve_program(program: Program, run: Run, *, proves: bool) -> Ending:
    frame, instance = program.frame, program.frame.instance
    rates = [(variable, rate) for variable, rate in program.cost.items() if rate]
    unit = model_unit(max((abs(rate) for _, rate in rates), default=1.0))
    terms = [(variable, rate / unit) for variable, rate in rates]
    frame.model += weighted_sum(terms or [(frame.real("nothing", 0, 0), 1.0)])
    sign = -1 if instance.problem.maximises else 1

    def offer(values: Values) -> None:
        offer_settled(instance, run, polished(instance, frame.pieces(values)))

    def prove(bound: float) -> None:
        if proves:
            run.prove(sign * (bound * unit + program.cost.constant))

    outcome = solve_model(
        frame.model,
        run,
        on_solution=offer,
        on_bound=prove,
        mip_feasibility_tolerance=1e-8,  # Big-M magnifies whatever a binary is off by.
        **node_limit(run),
    )
    if outcome.values:
        offer(outcome.values)
    if outcome.ending is not Ending.INFEASIBLE:
        prove(outcome.bound)
    return outcome.ending
