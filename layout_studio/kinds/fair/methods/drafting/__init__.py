"""Tools for the solvers that add and remove stands one at a time: `repair` and `market`.

A `Draft` is a plan in the making. It knows at once whether one more stand fits on its `Ground`, but
nothing of how visitors walk: `clearing` asks the score about that, and removes stands until it is
content, by opening `passages` where that costs less. `Demand` says which type is wanted next.
"""
