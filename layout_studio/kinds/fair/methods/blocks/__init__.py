"""The hall solver: rows along the walls, and blocks of stands between straight aisles.

It plans as a draughtsman does. `ground` sets aside zones and doors. A design, from `designs`, lines
the `walls` with rows, and cuts the `interior` into `bands` whose depths suit the orders by an
`estimate` and whose places suit the `columns` and `fixed` stands. `crossings` cut the bands into
`stretches`. `allotment` then gives each stretch a `division` into `modules`, by column generation
as for cutting stock (Gilmore and Gomory), so that the `orders` are met and revenue is greatest.
`search` varies the best design, and leaves travel distances and dead ends to the score: where that
blames a stand, `mending` gives up its ground. A design takes time in proportion to the number of
different stretches and of stand types. The numbers that steer it all are in `tuning`.
"""
