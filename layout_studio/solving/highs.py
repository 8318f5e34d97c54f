"""HiGHS without a modelling layer. It always runs on the calling thread alone."""

import highspy


def one_thread() -> dict[str, int]:
    """The option for it. Its simplex and its branching gain next to nothing from more threads."""
    # Each calling thread keeps a pool from its first run, and refuses a run of another size.
    highspy.Highs.resetGlobalScheduler(True)
    return {"threads": 1}


def new_highs() -> highspy.Highs:
    """An empty program that prints nothing."""
    highs = highspy.Highs()
    highs.silent()
    for option, value in one_thread().items():
        highs.setOptionValue(option, value)
    return highs
