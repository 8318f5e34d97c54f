"""How long work learns that it should stop."""

from collections.abc import Callable

# Called between the steps of the work. It raises an exception to end it.
Checkpoint = Callable[[], None]


def carry_on() -> None:
    """The checkpoint of work that nothing stops."""
