"""Find the best layout and store it."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE, add_project_arguments, load_scenario, print_figures
from layout_studio.cli.waiting import ProgressLine, run_interruptibly
from layout_studio.core.layout import Layout
from layout_studio.core.units import format_number
from layout_studio.files.disk import require_writable
from layout_studio.files.project_file import save
from layout_studio.kinds.dispatch import DEFAULT_TIME_LIMIT, score, solve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    parser.add_argument("-o", "--output", metavar="OUT", type=Path, help="PROJECT by default")
    add_solver_arguments(parser)
    parser.add_argument(
        "--fresh", action="store_true", help="keep only the locked part of the stored layout"
    )


def add_solver_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--method", metavar="M", default="auto", help="auto by default")
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        help=f"in seconds; {DEFAULT_TIME_LIMIT:g} by default",
    )
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="0 by default")
    parser.add_argument("--threads", metavar="N", type=int, help="all cores by default")


def run(options: argparse.Namespace) -> int:
    project, index = load_scenario(options)
    scenario = project.scenarios[index]
    output: Path = options.output or options.project
    require_writable(output)
    start = scenario.layout
    if start and options.fresh:
        start = Layout(placements=start.locked)
    with ProgressLine() as progress:
        layout = run_interruptibly(
            lambda stop: solve(
                scenario.problem,
                method=options.method,
                time_limit=options.time_limit,
                seed=options.seed,
                threads=options.threads,
                start=start,
                on_progress=lambda best: progress.say(_state(best)),
                stop=stop,
            ),
            progress,
        )
    save(project.with_scenario(index, scenario.replace(layout=layout)), output)
    print_figures(score(scenario.problem, layout), project.units)
    print(f"{_state(layout)}, in {layout.seconds:.2f} s. Saved to {output}.")
    return DONE


def _state(layout: Layout) -> str:
    if layout.status == "optimal":
        return "Proved best"
    bound = "" if layout.bound is None else f", bound {format_number(layout.bound)}"
    return f"Best found {format_number(layout.objective or 0)}{bound}"
