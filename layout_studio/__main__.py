"""The `layout-studio` process, which `python -m layout_studio` starts too."""

import os
import sys
from typing import NoReturn

from layout_studio.cli import main
from layout_studio.solving.parallel import abandoned_threads


def launch() -> NoReturn:
    status = main()
    if abandoned_threads():  # A normal exit would wait for the compiler.
        os._exit(status)
    sys.exit(status)


if __name__ == "__main__":
    launch()
