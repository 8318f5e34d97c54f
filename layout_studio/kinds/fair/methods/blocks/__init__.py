"""The hall solver: rows along the walls, and blocks of stands between straight aisles.

It plans as a draughtsman does. `ground` sets aside zones, doors and fixed stands. A design, from
`designs`, lines the `walls` with rows, cuts the rest into `bands` whose depths suit the orders by
an `estimate`, and cuts those at `crossings` into `stretches`. `allotment` then gives each stretch a
`division` into `modules`, by column generation as for cutting stock (Gilmore and Gomory), so that
the `orders` are met and revenue is greatest. `search` varies the best design, and leaves travel
distances and dead ends to the score: where it blames a stand, the plan is laid again without that
ground. A design takes time in proportion to the number of different stretches and of stand types.
The numbers that steer it all are in `tuning`.
"""
