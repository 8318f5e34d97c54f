"""Everything that solves a fair.

`auto` and `lp` are the methods. `strips` is the paper's solver, which works on the `matrix`.
Any solver can use `offering`, and `numbering` with its `matching`, which keep what the user typed.
"""
