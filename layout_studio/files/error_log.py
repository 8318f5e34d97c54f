"""The log of errors that are the program's fault, not the user's."""

import traceback
from datetime import datetime

from layout_studio.files.user_folders import state_folder

_MOST_BYTES = 1_000_000


def report_unexpected(error: BaseException) -> str:
    """Log the traceback, and return a message for the user."""
    if isinstance(error, MemoryError):
        message = "There is not enough memory for this."
    else:
        message = f"Something went wrong in Layout Studio ({type(error).__name__}: {error})."
    log = state_folder() / "errors.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        if log.exists() and log.stat().st_size > _MOST_BYTES:
            log.replace(log.with_suffix(".old.log"))
        with log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n")
            traceback.print_exception(error, file=file)
    except OSError:
        return message
    return f"{message} The details are in {log}."
