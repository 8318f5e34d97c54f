"""What the score is made of. It works on exact geometry, and shares no logic with the solvers.

`rules` finds the violations. `rows` recognises rows in any set of stands, and `walking` rolls a
visitor between them, along the `shortest_walks`.
"""
