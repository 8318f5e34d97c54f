"""The paper's integer program (5) to (14), solved by HiGHS.

Each pair has a binary that says which of the two is on the left, and each link a variable for its
length. Any least distances will do, so conditions (a), (b) and (c) are all covered. A locked
object enters as a zone. The paper's constant C is the least that each constraint allows.
"""

import contextlib
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Placement
from layout_studio.kinds.line.methods.fixed_order import best_centers
from layout_studio.kinds.line.methods.instance import NO_PROOF, Instance
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.linear import (
    Ending,
    Expression,
    Model,
    Values,
    Variable,
    model_unit,
    new_model,
    node_limit,
    solve_model,
    state_objective,
    weighted_sum,
)
from layout_studio.solving.run import Run, Stopped

MOST_PAIRS = 6000  # Beyond this, HiGHS finds nothing and is slow to stop.
# HiGHS cannot resolve a rate below this share of the greatest, or a length below it of the line.
FINEST_SHARE = 1e-5
MOST_ANCHORS_FOR_PRESOLVE = 100  # With thousands it takes minutes, and cannot be interrupted.


class Program:
    """The model and the way back from its units, which suit HiGHS if it is `scaled`."""

    def __init__(self, instance: Instance, checkpoint: Checkpoint, *, scaled: bool) -> None:
        n, m = len(instance), len(instance.anchor_centers)
        if (pairs := pair_count(instance)) > MOST_PAIRS:
            raise InputError(
                f"The integer program would order {pairs:,} pairs of objects and zones, and "
                f'takes at most {MOST_PAIRS:,}. Use the method "search".'
            )
        unit = model_unit(instance.problem.length) if scaled else 1.0
        rates = instance.links.rows(n)
        rate_unit = model_unit(rates.max(initial=0.0)) if scaled else 1.0
        apart = (instance.gaps.rows(n) + (instance.lengths[:, None] + instance.sizes) / 2) / unit

        model, centers, costs = new_model("line"), [], []
        for i, half in enumerate((instance.lengths / 2 / unit).tolist()):
            high = max(half, instance.problem.length / unit - half)
            centers.append(_Center(model.add_variable(f"x{i}", half, high), half, high))  # (14)
            costs.append((centers[i].at, 0.0))  # Keeps a lone object in the model.
        centers += [_Center(b, b, b) for b in (instance.anchor_centers / unit).tolist()]
        for i, k in itertools.product(range(n), range(n + m)):
            if i < k:
                checkpoint()
                pair = (model, f"{i}_{k}", centers[i], centers[k], float(apart[i, k]))
                _keep_apart(*pair)
                if rates[i, k] > 0:
                    costs.append((_distance(*pair), float(rates[i, k] / rate_unit)))
        if m == 0 and n > 1:  # Without anchors, a layout and its mirror image cost the same.
            model += centers[0].at <= centers[1].at
        self.model, self.objective = model, weighted_sum(costs)  # (5)
        self.positions = [center.at for center in centers[:n]]
        self.length_unit, self.cost_unit = unit, unit * rate_unit
        self.fixed_cost = instance.fixed_cost

    def centers(self, values: Values) -> Floats:
        return np.array([values(x) * self.length_unit for x in self.positions])

    def cost(self, objective: float) -> float:
        return objective * self.cost_unit + self.fixed_cost


class _Center(NamedTuple):
    """A variable or a constant, and the range that it lies in."""

    at: Expression
    low: float
    high: float


def solve(problem: LineProblem, run: Run) -> None:
    solve_instance(Instance.for_run(problem, run), run)


def solve_instance(instance: Instance, run: Run, fewest_nodes: int = 1) -> None:
    """`steps` counts the nodes of HiGHS, and leaves it `fewest_nodes` at least."""
    program = Program(instance, run.checkpoint, scaled=True)
    instance.prove(run, instance.least_cost)
    program.model.setObjective(program.objective)
    outcome = solve_model(
        program.model,
        run,
        on_solution=lambda values: _offer(instance, program.centers(values), run),
        on_bound=lambda bound: _prove(instance, program.cost(bound), run),
        mip_feasibility_tolerance=1e-8,  # C magnifies whatever a binary is off by.
        presolve="off" if len(instance.anchor_centers) > MOST_ANCHORS_FOR_PRESOLVE else "choose",
        **{option: max(nodes, fewest_nodes) for option, nodes in node_limit(run).items()},
    )
    if outcome.values:
        _offer(instance, program.centers(outcome.values), run)
    if outcome.ending is not Ending.INFEASIBLE:
        _prove(instance, program.cost(outcome.bound), run)
    elif run.objective is None:
        raise NoLayoutError(
            "The objects do not fit in any order, given the zones, locks and least distances."
        )


def export_model(problem: LineProblem, locked: Sequence[Placement]) -> Model:
    """The model in the problem's units, with the cost of the links that cannot change."""
    _require_valid(Instance.of(problem), locked)
    program = Program(Instance.of(problem, locked), carry_on, scaled=False)
    state_objective(program.model, "total_cost", program.objective + program.fixed_cost)
    return program.model


def _require_valid(unlocked: Instance, locked: Sequence[Placement]) -> None:
    """The model has no constraints between locked objects and zones, so they are checked here."""
    problem, known = unlocked.problem, {one.item: one.center[0] for one in locked}
    at = np.append([known.get(name, np.nan) for name in unlocked.names], unlocked.anchor_centers)
    for item, name in enumerate(unlocked.names):
        half = unlocked.lengths[item] / 2 - problem.tolerance
        too_near = np.delete(np.abs(at - at[item]) < unlocked.reaches(item) + half, item)
        if too_near.any() or at[item] < half or at[item] > problem.length - half:
            raise NoLayoutError(f"The locked object {name} breaks a rule. Move or unlock it.")


def pair_count(instance: Instance) -> int:
    n = len(instance)
    return n * (n - 1) // 2 + n * len(instance.anchor_centers)


def _keep_apart(model: Model, name: str, one: _Center, other: _Center, apart: float) -> None:
    """(8) and (9), with the binaries (12) and (13)."""
    on_left = model.add_variable(f"z{name}", 0, 1, "Integer")
    model += one.at - other.at + max(0.0, apart + other.high - one.low) * on_left >= apart
    model += other.at - one.at + max(0.0, apart + one.high - other.low) * (1 - on_left) >= apart


def _distance(model: Model, name: str, one: _Center, other: _Center, apart: float) -> Variable:
    """(6) and (7). Its least value is `apart`, which is tighter than the 0 of (10) and (11)."""
    distance = model.add_variable(f"t{name}", apart)
    model += distance >= one.at - other.at
    model += distance >= other.at - one.at
    return distance


def _prove(instance: Instance, bound: float, run: Run) -> None:
    """Pass on as much of a bound as the tolerances of HiGHS support."""
    links, length = instance.links, instance.problem.length
    if instance.lengths.min() < FINEST_SHARE * length:
        return
    hidden = links.values < FINEST_SHARE * links.values.max(initial=0.0)
    if hidden.any():  # HiGHS may have left these links at any length.
        span = np.ptp(np.append(instance.anchor_centers, [0, length]))
        bound = (bound - float(links.values[hidden].sum() * span) / 2) * (1 - NO_PROOF)
    instance.prove(run, bound)


def _offer(instance: Instance, centers: Floats, run: Run) -> None:
    """HiGHS may overlap objects within its tolerance, so the centres are worked out afresh."""
    polished = None
    with contextlib.suppress(Stopped):  # A solution still counts once the run is over.
        polished = best_centers(instance, centers, run)
    if polished is None and not run.improves(instance.cost(centers) * (1 + NO_PROOF)):
        return  # It may be cheaper only because of its overlaps.
    # On a vast line, even the linear program's tolerance may exceed the score's.
    run.offer(instance.placements(centers if polished is None else polished), tentative=True)
