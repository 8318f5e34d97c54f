"""Solve for a range of values of one number."""

import argparse

from layout_studio.cli.common import (
    DONE,
    NO_VALID_LAYOUT,
    add_project_arguments,
    load_scenario,
    print_table,
)
from layout_studio.cli.solve import add_solver_arguments, solver_options
from layout_studio.cli.waiting import ProgressLine, run_interruptibly
from layout_studio.core.table import Cell, Table
from layout_studio.core.units import format_number
from layout_studio.what_if.variations import Trial, evenly_spaced, sweep


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    parser.add_argument("field", metavar="FIELD", help='such as aisle or "zones.Kiosk 2.clearance"')
    parser.add_argument("first", metavar="FROM", type=float)
    parser.add_argument("last", metavar="TO", type=float)
    parser.add_argument("--count", metavar="N", type=int, default=11, help="11 values by default")
    add_solver_arguments(parser)


def run(options: argparse.Namespace) -> int:
    project, index = load_scenario(options)
    scenario = project.scenarios[index]
    values = evenly_spaced(options.first, options.last, options.count)
    settings = solver_options(options, scenario)
    with ProgressLine() as progress:
        settings["on_compiling"] = progress.compiling
        trials = run_interruptibly(
            lambda stop: sweep(
                scenario.problem, options.field, values, None, progress.count, stop, **settings
            ),
            progress,
        )
    print_table(
        Table("Sweep", (options.field, "objective", "status"), list(map(_row, values, trials)))
    )
    return DONE if any(trial.layout for trial in trials) else NO_VALID_LAYOUT


def _row(value: float, trial: Trial) -> tuple[Cell, ...]:
    if trial.layout is None:
        return f"{value:g}", "", trial.failure
    return f"{value:g}", format_number(trial.objective or 0), trial.layout.status or ""
