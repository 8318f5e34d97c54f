"""Find the best layout and store it."""

import argparse
import itertools
import threading
from pathlib import Path
from typing import Any

from layout_studio.cli.common import (
    DONE,
    add_project_arguments,
    load_scenario,
    print_figures,
    status_for,
    tell,
    tell_warnings,
)
from layout_studio.cli.waiting import ProgressLine, run_interruptibly
from layout_studio.core.errors import LayoutStudioError
from layout_studio.core.layout import Layout
from layout_studio.core.units import format_number
from layout_studio.files.disk import Origin, require_writable
from layout_studio.files.project_file import SUFFIX, name_from, save
from layout_studio.kinds.dispatch import DEFAULT_TIME_LIMIT, score, solve
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    parser.add_argument("-o", "--output", metavar="OUT", type=Path, help="PROJECT by default")
    add_solver_arguments(parser)
    parser.add_argument("--all", action="store_true", help="solve every scenario")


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
    parser.add_argument(
        "--fresh", action="store_true", help="keep only the locked part of the stored layout"
    )


def solver_options(options: argparse.Namespace, scenario: Scenario) -> dict[str, Any]:
    kind_of(scenario.problem).method(options.method)
    names = "method", "time_limit", "seed", "threads", "fresh"
    return {name: getattr(options, name) for name in names} | {"start": scenario.layout}


def run(options: argparse.Namespace) -> int:
    origin = Origin.of(options.project)
    project, chosen = load_scenario(options)
    output: Path = options.output or options.project
    require_writable(output)
    if not options.all:
        project.scenarios[chosen].require_unfrozen()
    elif output != options.project and all(one.frozen for one in project.scenarios):
        save(project, output)  # A script that is told "done" expects its output.
    status = DONE
    for index in range(len(project.scenarios)) if options.all else [chosen]:
        scenario = project.scenarios[index]
        if options.all:
            print(f"{scenario.name}:", flush=True)
        if scenario.frozen:
            print("Frozen, so it is left as it is.")
            continue
        tell_warnings(scenario.problem)
        stop = threading.Event()
        try:
            layout = _solved(scenario, options, stop)
        except LayoutStudioError as error:
            if not options.all or stop.is_set():
                raise
            tell(f"{scenario.name}: {error}")
            status = max(status, status_for(error))
            continue
        project = project.with_scenario(index, scenario.replace(layout=layout))
        if origin.overwritten_by(output):
            tell(f"{output} changed on disk during the solve, so it is left as it is.")
            output = _unused_beside(output)
        save(project, output)
        origin = Origin.of(output)
        print_figures(score(scenario.problem, layout), project.units)
        method = kind_of(scenario.problem).method(options.method)
        if account := method.account_of(scenario.layout, layout):
            print(account)
        state = _state(layout, scenario.problem.proof_scope)
        print(f"{state}, in {layout.seconds:.2f} s. Saved to {output}.")
        if stop.is_set():
            break
    return status


def _unused_beside(path: Path) -> Path:
    names = (f"{name_from(path)}-solved-{number}{SUFFIX}" for number in itertools.count(1))
    return next(other for other in map(path.with_name, names) if not other.exists())


def _solved(scenario: Scenario, options: argparse.Namespace, stop: threading.Event) -> Layout:
    settings = solver_options(options, scenario)
    with ProgressLine() as progress:
        settings["on_progress"] = lambda best: progress.say(_state(best))
        settings["on_compiling"] = progress.compiling
        return run_interruptibly(
            lambda stop: solve(scenario.problem, stop=stop, **settings), progress, stop
        )


def _state(layout: Layout, scope: str = "") -> str:
    if layout.status == "optimal":
        return f"Proved best {scope}".strip()
    bound = "" if layout.bound is None else f", bound {format_number(layout.bound)} {scope}"
    return f"Best found {format_number(layout.objective or 0)}{bound}".strip()
