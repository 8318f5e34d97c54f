"""Where compiled kernels are kept."""

import contextlib
import os
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

import platformdirs

_FIRST_RELEASE_FOLDER = re.compile(r"[a-z]+-[0-9a-f]{12}")


def cache_folder() -> Path:
    """Each version of Python has its own, since several may be installed side by side."""
    return _root() / f"layout-studio-{sys.implementation.cache_tag}"


def remove_files(unwanted: Callable[[str], bool]) -> None:
    """Remove the cached files with such names, and all that the first release left behind."""
    with contextlib.suppress(OSError):
        for folder in _root().iterdir():
            if _FIRST_RELEASE_FOLDER.fullmatch(folder.name) and _is_ours(folder):
                shutil.rmtree(folder, ignore_errors=True)
        for path in cache_folder().iterdir():
            if unwanted(path.name):
                path.unlink(missing_ok=True)


def _root() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return (
        Path(chosen) if chosen else platformdirs.user_cache_path("layout-studio", False) / "kernels"
    )


def _is_ours(folder: Path) -> bool:
    """NUMBA_CACHE_DIR may be shared with other programs. These are the first release's kinds."""
    return folder.name.partition("-")[0] in ("fair", "line", "boxes", "racks")
