"""Where the program keeps its own files: settings, the error log and recovery copies."""

import os
from pathlib import Path

import platformdirs


def state_folder() -> Path:
    """LAYOUT_STUDIO_HOME moves it, for portable installs and tests."""
    chosen = os.environ.get("LAYOUT_STUDIO_HOME")
    return Path(chosen) if chosen else platformdirs.user_state_path("layout-studio", False)
