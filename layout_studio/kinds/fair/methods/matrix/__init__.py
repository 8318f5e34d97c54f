"""A fair on a grid of square cells: the paper's matrix M and values v_j, held by an `instance`.

`ground` gives the polygons that new stands may use. `runs` finds the stretches of them that hold a
row of stands, from which `raster` fills M and `counting` counts stands without M. That is quick
enough to try hundreds of angles, and it gives the `bound`. `cross_aisles` are a pattern of free
rows, and `phases` tries every shift of it. `refining` picks a cell that divides the sizes.
"""
