"""The `layout-studio` process, which `python -m layout_studio` starts too."""

import os
import sys
from typing import NoReturn

from layout_studio.cli import main
from layout_studio.solving.clock import compiler


def launch() -> NoReturn:
    status = main()
    if compiler.busy_for():  # For a solve that was stopped. A normal exit would wait for it.
        os._exit(status)
    sys.exit(status)


if __name__ == "__main__":
    launch()
