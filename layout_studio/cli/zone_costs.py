"""Solve without each zone in turn, and rank the zones by what they cost."""

import argparse

from layout_studio.cli.common import DONE, add_project_arguments, load_scenario
from layout_studio.cli.solve import add_solver_arguments, solver_options
from layout_studio.cli.waiting import ProgressLine, run_interruptibly
from layout_studio.what_if.variations import zone_costs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    add_solver_arguments(parser)


def run(options: argparse.Namespace) -> int:
    project, index = load_scenario(options)
    scenario = project.scenarios[index]
    settings = solver_options(options, scenario)
    with ProgressLine() as progress:
        settings["on_compiling"] = progress.compiling
        costs = run_interruptibly(
            lambda stop: zone_costs(scenario.problem, None, progress.count, stop, **settings),
            progress,
        )
    print(*costs, sep="\n")
    return DONE
