"""Layouts in which a visitor can walk from an entrance to every stand.

`floor` finds where a visitor could walk in the empty hall, and `fronts` keeps stands where their
fronts open onto that floor. Strips part the floor into `regions`. A gate is a gap in a strip that
joins two of them: `gates` lists those that are possible, with the stands that each costs, and
`network` picks a cheapest spanning tree of them. `passages` repeats that, `cutting` the strips,
until all stands are reached. `search` does it all for up to some sixty choices of strips, at the
cost of a few polygon unions each. This is a heuristic, and no part of the paper.
"""
