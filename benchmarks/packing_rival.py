"""The same problems for PackingSolver, with its default settings. It needs Python 3.12."""

from typing import Any

from packingsolver import box, rectangle

import layout_studio as ls


def objective(problem: ls.BoxesProblem, seconds: float) -> float:
    """The volume loaded, the containers used or the strip's height."""
    if problem.dimensions == 2:
        return _solution(rectangle, _strip(problem), seconds).y_max()
    solution = _solution(box, _load(problem), seconds)
    return solution.profit() if problem.maximises else solution.number_of_bins()


def _solution(module: Any, builder: Any, seconds: float) -> Any:
    parameters = module.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    solution = module.optimize(builder.build(), parameters).solution
    if not solution.feasible():
        raise ls.NoLayoutError("PackingSolver found no layout.")
    return solution


def _strip(problem: ls.BoxesProblem) -> Any:
    builder = rectangle.InstanceBuilder()
    builder.set_objective(rectangle.Objective.OpenDimensionY)
    builder.add_bin_type(*map(int, problem.containers[0].size))
    for item in problem.items:
        builder.add_item_type(*map(int, item.size), oriented=True)
    return builder


def _load(problem: ls.BoxesProblem) -> Any:
    builder, (container,) = box.InstanceBuilder(), problem.containers
    builder.set_objective(box.Objective.Knapsack if problem.maximises else box.Objective.BinPacking)
    builder.add_bin_type(*map(int, container.size), copies=container.quantity)
    for item in problem.items:
        # A rotation's last letter names the side that stands upright.
        turns = [turn for turn in box.Rotation if item.upright["XYZ".index(turn.name[-1])]]
        builder.add_item_type(*map(int, item.size), rotations=turns, copies=item.quantity)
    return builder
