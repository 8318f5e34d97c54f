import pytest

from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.settling import fallen
from layout_studio.kinds.boxes.problem import BoxesProblem


def heights(*corners, locked=(), **fields):
    """Where cubes of side 1 at these (x, z, time) come to rest. The first is A, the rest are B."""
    size = (1.0, 1.0, 1.0)
    problem = BoxesProblem(
        axes=("x", "z", "time"),
        containers=[{"id": "Oven", "size": (200, 400, 10)}],
        items=[{"id": name, "size": size, "quantity": 10_000} for name in "AB"],
        **fields,
    )
    locks = Instance.of(problem).placements(Piece(1, 0, 0, corner, size) for corner in locked)
    instance = Instance.of(problem, [lock.replace(locked=True) for lock in locks])
    pieces = [Piece(min(at, 1), 0, 0, corner, size) for at, corner in enumerate(corners)]
    return [piece.corner[1] for piece in fallen(instance, pieces)]


def test_pieces_land_on_what_is_under_them_at_the_time():
    assert heights((0, 9, 0), (0.5, 3, 0), (1.5, 7, 0), (0, 8, 1)) == [1, 0, 0, 0]


def test_the_clearance_holds_above_and_beside():
    assert heights((0, 2, 0), (1.2, 5, 0), (3, 9, 0), clearance=0.5) == [0, 1.5, 0]


@pytest.mark.parametrize(("before", "after", "height"), [("A", "B", 3), ("B", "A", 1)])
def test_a_gap_holds_one_way(before, after, height):
    gap = {"before": before, "after": after, "distance": 2}
    assert heights((0, 1, 0), (0, 9, 0), gaps=[gap]) == [0, height]


def test_zones_and_locked_pieces_carry():
    shelf = {"id": "Shelf", "container": "Oven", "corner": (0, 2, 0), "size": (1, 1, 10)}
    corners = (0, 9, 0), (0, 0.5, 0), (5, 9, 0), (5, 2, 0)
    assert heights(*corners, locked=[(5, 4, 0)], zones=[shelf]) == [3, 0, 5, 0]


def test_ten_thousand_pieces():
    corners = [(x, 2 * z + 1, 0) for x in range(100) for z in range(100)]
    assert heights(*corners) == list(range(100)) * 100
