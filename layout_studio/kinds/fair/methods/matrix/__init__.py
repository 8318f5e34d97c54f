"""A fair on its grid: the matrix M and the values v_j, gathered in a `instance`.

`usable` and `free_ground` give the ground, `raster` its matrix and `capacity` its values.
`runs` and `counting` get a count without the matrix, to try many angles and `cross_aisles`,
and for the `bound`. `refining` picks a cell that divides the sizes.
"""
