"""Solves the model, in stages where pieces must stand on each other.

A rule of support or resting is first left out, which gives a bound and often a layout that keeps
the rule anyway. It is then enforced, and last counted generously for a better bound. Only a model
that loses no best layout may prove a bound, or that there is no layout.
"""

import math
from collections.abc import Callable
from enum import Enum, auto
from functools import partial

from layout_studio.core.errors import NoLayoutError
from layout_studio.kinds.boxes.methods.cp_sat import tuning
from layout_studio.kinds.boxes.methods.cp_sat.grid import paid_ties
from layout_studio.kinds.boxes.methods.cp_sat.implied import add_implied
from layout_studio.kinds.boxes.methods.cp_sat.objective import add_objective
from layout_studio.kinds.boxes.methods.cp_sat.resting import add_resting
from layout_studio.kinds.boxes.methods.cp_sat.rules import add_rules
from layout_studio.kinds.boxes.methods.cp_sat.support import add_support
from layout_studio.kinds.boxes.methods.cp_sat.symmetry import Hint, break_symmetry, renumbered
from layout_studio.kinds.boxes.methods.cp_sat.variables import Variables
from layout_studio.kinds.boxes.methods.exact_models import CP_SAT_RELAXES, model_pieces
from layout_studio.kinds.boxes.methods.instance import Instance, pieces_of
from layout_studio.kinds.boxes.methods.settling import fallen
from layout_studio.solving.cp_sat import Outcome, Values, provers, solve_model
from layout_studio.solving.run import Run

_NO_PROBING = {"cp_model_probing_level": 0}  # It takes longer than a small proof.


class _Support(Enum):
    IGNORED = auto()
    ENFORCED = auto()
    IN_TURNS = auto()  # Enforced, but carriers may take turns under a piece.
    GENEROUS = auto()


def solve_instance(
    instance: Instance, run: Run, *, symmetry_breaking: bool = True, seconds: float = math.inf
) -> bool:
    """Search from the run's best layout. Returns whether the best bound has been reached."""
    problem = instance.problem
    attempt = partial(_solve, instance, run, symmetry_breaking)
    if problem.up_axis is None or not (problem.support or problem.must_rest):
        finished = attempt(_Support.IGNORED, seconds)
        if finished and problem.up_axis is not None and not run.over:
            # The optimum floats, and letting it fall need not give the best that does not.
            attempt(_Support.ENFORCED, tuning.SECONDS_TO_LAND)
        return finished
    end = run.clock.elapsed + seconds
    for_a_bound = min(seconds / 4, run.remaining / 4, tuning.MOST_SECONDS_FOR_A_BOUND)
    attempt(_Support.IGNORED, for_a_bound)
    stages = _stages(instance)
    for left in range(len(stages), 0, -1):
        # The last stage only improves the bound, and needs least time.
        rest = max(0.0, min(end - run.clock.elapsed, run.remaining))
        share = rest if left == 1 else max(0.0, rest - for_a_bound) / (left - 1)
        if run.proved or attempt(stages[-left], share):
            return True
    return run.proved


def _stages(instance: Instance) -> list[_Support]:
    if support := instance.problem.support:
        return [_Support.ENFORCED, _Support.GENEROUS if support < 1 else _Support.ENFORCED]
    if model_pieces(instance) > tuning.FEW_PIECES:
        return [_Support.ENFORCED]
    return [_Support.ENFORCED, _Support.IN_TURNS, _Support.GENEROUS]


def _add_support_rule(v: Variables, run: Run, support: _Support) -> bool:
    """Returns whether the model's bound holds for the problem."""
    generous = support is _Support.GENEROUS
    if support is _Support.IGNORED:
        return True
    if v.problem.support:
        return add_support(v, run, generous=generous)
    return add_resting(v, run, generous=generous, in_turns=support is not _Support.ENFORCED)


def _solve(
    instance: Instance, run: Run, symmetry_breaking: bool, support: _Support, seconds: float
) -> bool:
    run.checkpoint()
    best, problem = run.result(), instance.problem
    finer = support is _Support.GENEROUS and problem.support
    v = Variables(instance, run.objective, tuning.GENEROUS_PARTS if finer else 1)
    sides = add_rules(v, run)
    add_implied(v, sides)
    objective = add_objective(v, sides)
    lossless = _add_support_rule(v, run, support) and v.exact
    relaxed = bool(instance.features & CP_SAT_RELAXES)
    # Whether the pieces stand is left to the score where the model is lenient or rounds sizes.
    lenient = support in (_Support.IGNORED, _Support.GENEROUS) or not v.exact
    tentative = relaxed or (lenient and (problem.must_rest or bool(problem.support)))
    hint = renumbered(v, pieces_of(problem, best)) if best else {}
    _suggest(v, hint)
    if symmetry_breaking:
        break_symmetry(v, hint)

    def offer(value: Values) -> None:
        if not v.exact or run.improves(objective.bound(value(objective.total))):
            run.offer(instance.placements(fallen(instance, v.pieces(value))), tentative=tentative)

    def prove(least_total: float) -> None:
        if lossless:
            run.prove(objective.bound(least_total))

    search = partial(solve_model, v.model, run, on_solution=offer, on_bound=prove)
    outcome = _by_strategies(search, instance, run, seconds)
    if lossless and outcome.finished and not outcome.found and best is None:
        raise NoLayoutError(
            "No layout keeps all of the rules: the items cannot be arranged in the containers. "
            "Add room, or ease a gap, zone, lock or limit."
        )
    return lossless and not relaxed and support is not _Support.GENEROUS and outcome.finished


def _by_strategies(
    search: Callable[..., Outcome], instance: Instance, run: Run, seconds: float
) -> Outcome:
    """One worker starts alone with the strategy that tends to prove soonest; then all search.

    That is core-based search for link costs, and otherwise search without linear programs.
    """
    small, cores = model_pieces(instance) <= tuning.FEW_PIECES, bool(paid_ties(instance))
    seconds = min(seconds, run.remaining)
    if cores or (small and run.options.threads == 1):
        first = min(seconds / 3, tuning.MOST_SECONDS_ALONE)
        alone = {"num_workers": 1, "linearization_level": 0, "optimize_with_core": cores}
        if (outcome := search(seconds=first, **alone, **({} if cores else _NO_PROBING))).finished:
            return outcome
        seconds -= first
    return search(seconds=seconds, **(provers(run) | _NO_PROBING if small else {}))


def _suggest(v: Variables, hint: Hint) -> None:
    for box in (box for box in v.boxes if hint and not box.locked):
        home, piece = hint.get(box, (None, None))
        for at, inside in enumerate(box.inside):
            v.model.add_hint(inside, at == home)
        if piece:
            turn = min(box.turns, key=lambda turn: math.dist(turn, piece.size))
            for size, turned in zip(box.turns, box.turned, strict=True):
                v.model.add_hint(turned, size == turn)
            for low, cells in zip(box.low, v.cells_down(piece.corner), strict=True):
                v.model.add_hint(low, cells)
