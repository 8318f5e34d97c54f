"""Everything that solves a fair.

`auto`, `lp` and `repair` are the methods. `strips` is the paper's solver, which works on the
`matrix`. `market` and `repair` place stands one by one, with `drafting`. Any solver can use
`seating`, `offering`, and `numbering` with its `matching`, which keep what the user typed.
"""
