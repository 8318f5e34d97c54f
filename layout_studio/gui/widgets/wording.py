"""Errors as the user reads them."""

from layout_studio.core.errors import LayoutStudioError
from layout_studio.files.error_log import report_unexpected


def explained(error: BaseException) -> str:
    """The error's message. One that is the program's fault is logged too."""
    return str(error) if isinstance(error, LayoutStudioError) else report_unexpected(error)


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the names further on as they are."""
    return text[:1].upper() + text[1:]
