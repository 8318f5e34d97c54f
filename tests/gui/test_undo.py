"""Any sequence of edits undoes to the start, and redoes to the end."""

import random

import numpy as np
import pytest

import layout_studio as ls
from tests.support import RELEASED

CHORDS = (
    "Del",
    "Ctrl+D",
    "Ctrl+L",
    "Ctrl+B",
    "Ctrl+Shift+H",
    "Left",
    "Ctrl+T",
    "Ctrl+Z",
    "Ctrl+X",
    "Ctrl+V",
)


def edit_at_random(user, rng):
    user.canvas_index = rng.randrange(len(user.page.workspace.stage.canvases))
    user.canvas.setFocus()
    left, bottom, right, top = user.canvas.home_bounds()
    start, end = (np.array([rng.uniform(left, right), rng.uniform(bottom, top)]) for _ in "ab")
    tools = user.page.workspace.tool_actions
    match rng.randrange(3):
        case 0:
            rng.choice(list(tools.values())).trigger()
            user.drag(start, end)
            user.press("Esc")
            tools["Select"].trigger()
        case 1:
            user.click(start)
            user.drag(start, end)
        case 2:
            user.click(start)
            user.press(rng.choice(CHORDS))


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_random_edits_undo_and_redo(user, path, tmp_path):
    user.open(start := ls.load(path))
    rng, history = random.Random(1), user.document.history
    for _ in range(50):
        edit_at_random(user, rng)
    end, steps = user.document.project, history.index()
    assert steps > 5
    history.setIndex(0)
    assert user.document.project == start
    history.setIndex(steps)
    assert user.document.project == end
    ls.save(end, tmp_path / "a")
    assert ls.load(tmp_path / "a") == end
