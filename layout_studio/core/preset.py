"""Ways to start a new project."""

from collections.abc import Callable
from dataclasses import dataclass

from layout_studio.core.problem import Problem


@dataclass(frozen=True)
class Preset:
    """`icon` names a Material Design icon."""

    title: str
    summary: str
    icon: str
    make: Callable[[], Problem]

    @property
    def name(self) -> str:
        """For the command line."""
        return self.title.lower().replace(" ", "-")
