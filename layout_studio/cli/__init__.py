"""The `layout-studio` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from layout_studio.cli import (
    check,
    compare,
    export,
    importing,
    new,
    solve,
    sweep,
    warm_up,
    zone_costs,
)
from layout_studio.cli.common import DONE, UNUSABLE_INPUT, Parser, status_for, tell
from layout_studio.core.bundled import VERSION
from layout_studio.core.errors import InputError, LayoutStudioError
from layout_studio.files.error_log import report_unexpected
from layout_studio.rendering.qt_start import require_display

COMMANDS = {
    "new": new,
    "import": importing,
    "solve": solve,
    "check": check,
    "export": export,
    "compare": compare,
    "zone-costs": zone_costs,
    "sweep": sweep,
    "warm-up": warm_up,
}
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # Consoles may lack users' letters.
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except LayoutStudioError as error:
        tell(str(error))
        return status_for(error)
    except KeyboardInterrupt:
        tell("Interrupted.")
        return _INTERRUPTED
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except Exception as error:
        tell(report_unexpected(error))
        return UNUSABLE_INPUT
    return status


def _run(arguments: list[str]) -> int:
    if not arguments:
        return _open_editor(None)
    first = arguments[0]
    if len(arguments) == 1 and first not in COMMANDS and not first.startswith("-"):
        if not Path(first).exists() and "." not in first:
            raise InputError(f'"{first}" is neither a file nor one of: {", ".join(COMMANDS)}.')
        return _open_editor(Path(first))
    options = build_parser().parse_args(arguments)
    status: int = COMMANDS[options.command].run(options)
    return status


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="layout-studio",
        usage="layout-studio [PROJECT]\n       layout-studio COMMAND ...",
        description="Finds the best layout. Without a command, it opens the editor.",
        epilog="Exit status: 0 done; 1 no valid layout, or violations; 2 unusable input.",
    )
    parser.add_argument("--version", action="version", version=f"Layout Studio {VERSION}")
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", required=True, prog="layout-studio"
    )
    for name, module in COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        )
    return parser


def _open_editor(path: Path | None) -> int:
    require_display()
    from layout_studio.gui.application import run_editor

    return run_editor(path)
