"""Compile every solver now, so that no solve has to wait for it."""

import argparse
import time

from layout_studio.cli.common import DONE
from layout_studio.cli.waiting import ProgressLine
from layout_studio.core.errors import InputError
from layout_studio.files.disk import writing
from layout_studio.kinds.dispatch import available_cores
from layout_studio.kinds.registry import KINDS
from layout_studio.kinds.warm_up import warm_up
from layout_studio.solving.cache_folder import cache_folder

_MOST_PROCESSES = 4  # Each takes about half a gigabyte.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kinds", metavar="KIND", nargs="*", help="all kinds by default")
    parser.add_argument("--processes", metavar="N", type=int, help="one for each core by default")


def run(options: argparse.Namespace) -> int:
    if unknown := [name for name in options.kinds if name not in KINDS]:
        raise InputError(f'There is no kind "{unknown[0]}". Use: {", ".join(KINDS)}.')
    if options.processes is not None and options.processes < 1:
        raise InputError(f"The number of processes must be at least 1, not {options.processes}.")
    processes = options.processes or min(available_cores(), _MOST_PROCESSES)
    started = time.perf_counter()
    with ProgressLine() as progress, writing(cache_folder()):

        def show(done: int, total: int) -> None:
            progress.say(f"{done} of {total} parts compiled")
            progress.refresh()

        warm_up(options.kinds or list(KINDS), processes, show)
    print(f"The solvers are ready, after {time.perf_counter() - started:.0f} s.")
    return DONE
