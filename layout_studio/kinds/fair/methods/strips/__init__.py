"""The paper's solver: equal stands in parallel strips that cross the whole site.

The model is FLOP1 (single rows) and FLOP2 (back to back) of Fernandes Muritiba, Iori, Martello and
Negreiros Gomes, "Models and algorithms for fair layout optimization problems". On a grid, a strip's
stands depend only on the column where it starts, so the best strips can be chosen exactly.

`solver` takes the steps: `angles` finds the direction, for each of the site's `pieces` if asked;
`choosing` picks the strips, `spreading` evens out the aisles, and `placing` makes the stands. In a
hall, `access` opens passages through the strips. One direction takes time in proportion to the
cells. The numbers that steer the searches are in `tuning`.
"""

from layout_studio.core.features import LOCKS

HONOURS = frozenset(
    {LOCKS, "areas", "zones", "zones.clearance", "zones.walkable"}
    | {"strips=single", "strips=double", "angle", "angle=best", "angle_per_area"}
    | {"access", "access.entrances", "cross_aisles"}
    | {
        f"{group}.shape.{form}"
        for group in ("areas", "zones")
        for form in ("type=circle", "type=polygon", "holes")
    }
)
