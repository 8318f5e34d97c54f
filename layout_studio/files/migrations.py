"""Brings the content of an older project file up to the current version."""

from collections.abc import Callable
from typing import Any

Content = dict[str, Any]

# Entry n turns a file of version n + 1 into one of version n + 2.
MIGRATIONS: list[Callable[[Content], Content]] = [
    lambda content: content,  # Version 2 only adds fields, each with a default.
]

CURRENT_VERSION = len(MIGRATIONS) + 1


def migrated(content: Content, version: int) -> Content:
    for migrate in MIGRATIONS[version - 1 :]:
        content = migrate(content)
    return content
