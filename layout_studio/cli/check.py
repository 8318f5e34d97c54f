"""Print a layout's objective, its terms and every violation."""

import argparse
import json

from layout_studio.cli.common import (
    DONE,
    NO_VALID_LAYOUT,
    add_project_arguments,
    load_scenario,
    print_figures,
    tell_warnings,
)
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.units import counted
from layout_studio.kinds.dispatch import score
from layout_studio.kinds.registry import kind_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> int:
    project, index = load_scenario(options)
    scenario = project.scenarios[index]
    tell_warnings(scenario.problem)
    if scenario.layout is None:
        kind_of(scenario.problem).check(scenario.problem.active())
        raise NoLayoutError(f'Scenario "{scenario.name}" has no layout yet. Solve it first.')
    verdict = score(scenario.problem, scenario.layout)
    messages = [violation.message for violation in verdict.violations]
    if options.json:
        report = {
            "objective": verdict.objective,
            "terms": verdict.terms,
            "violations": messages,
            "out_of_date": scenario.out_of_date,
        }
        print(json.dumps(report, indent=2))
    else:
        print_figures(verdict, project.units)
        if scenario.out_of_date:
            print("The layout is out of date: the problem has changed since it was made.")
        heading = f"{counted(len(messages), 'violation')}:" if messages else "No violations."
        print(heading, *messages, sep="\n  ")
    return NO_VALID_LAYOUT if messages else DONE
