"""Keeps exceptions out of Qt.

An exception that leaves a Python override of a Qt method, such as `paintEvent`, unwinds into C++
and can end the process. Once `guard_overrides` has run, every such override in the editor's
classes reports its exception to `sys.excepthook` instead, and lets Qt carry on.
"""

import functools
import inspect
import sys
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand

_NEUTRAL_ANSWERS = {"rowCount": 0, "columnCount": 0}  # Qt has no version of these to fall back on.


def guard_overrides() -> None:
    """It affects the classes that are defined from now on."""
    for root in (QObject, QUndoCommand):
        root.__init_subclass__ = classmethod(_guard_class)  # type: ignore[assignment, method-assign]


def _guard_class(cls: type, /, **_: Any) -> None:
    if not cls.__module__.startswith("layout_studio."):
        return
    qt_class = next(base for base in cls.__mro__ if base.__module__.startswith("PySide6."))
    for name, method in list(vars(cls).items()):
        if inspect.isfunction(method) and not name.startswith("_") and hasattr(qt_class, name):
            setattr(cls, name, _guarded(method, getattr(qt_class, name)))


def _guarded(method: Callable[..., Any], qt_version: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def guarded(*arguments: Any, **named: Any) -> Any:
        try:
            return method(*arguments, **named)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
        if method.__name__ == "closeEvent":
            return arguments[1].ignore()  # Unsaved work may not have been dealt with.
        if method.__annotations__.get("return") is None:
            return None
        try:
            return qt_version(*arguments, **named)  # Qt needs an answer of the right type.
        except NotImplementedError:
            return _NEUTRAL_ANSWERS.get(method.__name__)

    return guarded
