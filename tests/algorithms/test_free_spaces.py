import itertools

import numpy as np
import pytest

from layout_studio.algorithms.free_spaces import carve

SIDE = 4


def carved(boxes, axes, rows=2000, least=1.0, faces=None):
    """The spaces that are left of a cube. Their last column is the caller's."""
    spaces, count = np.zeros((rows, 2 * axes + 1)), 1
    spaces[0, axes:] = SIDE
    for box in boxes:
        box, sides = np.array(box, float), np.full(axes, least)
        count = carve(spaces, count, box, sides, axes, faces or 2 * axes, 0.0)
    assert (spaces[:count, -1] == SIDE).all()
    return sorted(map(tuple, spaces[:count, :-1].tolist()))


def random_boxes(axes, seed):
    rng = np.random.default_rng(seed)
    low = rng.integers(0, SIDE, (5, axes))
    return np.hstack([low, low + rng.integers(1, 3, (5, axes))])


def empty_boxes(boxes, axes):
    """All with whole corners, as an array."""
    spans = itertools.product(itertools.combinations(range(SIDE + 1), 2), repeat=axes)
    every = np.array([np.transpose(span).ravel() for span in spans])[:, None]
    meets = (every[..., :axes] < boxes[:, axes:]) & (every[..., axes:] > boxes[:, :axes])
    return every[~meets.all(axis=2).any(axis=1), 0]


@pytest.mark.parametrize(("axes", "seed"), list(itertools.product((1, 2, 3), range(5))))
def test_the_spaces_are_exactly_the_empty_boxes_that_cannot_grow(axes, seed):
    boxes = random_boxes(axes, seed)
    empty = empty_boxes(boxes, axes)
    outwards = empty * np.repeat([-1, 1], axes)
    holders = (outwards[:, None] <= outwards).all(axis=2).sum(axis=1)
    assert carved(boxes, axes) == sorted(map(tuple, empty[holders == 1].tolist()))


def test_a_full_array_loses_spaces_but_frees_no_room():
    boxes = random_boxes(3, 0)
    few = carved(boxes, 3, rows=8)
    assert 0 < len(few) < len(carved(boxes, 3))
    assert set(few) <= set(map(tuple, empty_boxes(boxes, 3).tolist()))


def test_narrow_parts_and_those_at_the_last_faces_are_dropped():
    assert carved([(1, 1, 2, 2)], 2, least=2.0) == [(0, 2, 4, 4), (2, 0, 4, 4)]
    assert carved([(1, 1, 2, 2)], 2, least=2.0, faces=3) == [(2, 0, 4, 4)]
