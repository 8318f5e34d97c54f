"""Positions objects on given racks, by the penalty method on phi-functions.

A phi-function is non-negative just where two bodies, or a body and the wall, are far enough apart
(Grebennik, Romanova, Urniaieva and Shekhovtsov). The squares of all shortfalls are summed into a
penalty (`penalty`, with `pairs` and `masses`), which L-BFGS minimises from a given start
(`positioner`). The result is a local optimum. An evaluation costs about as much as there are
corners and near pairs.
"""
