"""A fair's overlays are worked out in the background, and the painter only paints."""

import threading

from layout_studio.gui.kinds.fair import overlays
from tests.support import box, fair, project_of


def test_an_outdated_floor_is_dropped_and_the_next_is_shown(user, monkeypatch):
    threads, painted, go_on = [], set(), threading.Event()
    walkable_floor = overlays.walkable_floor

    def held_back(problem, layout):
        threads.append(threading.current_thread())
        go_on.wait(10)
        return walkable_floor(problem, layout)

    monkeypatch.setattr(overlays, "walkable_floor", held_back)
    monkeypatch.setattr(overlays, "_paint_region", lambda rings, *_: painted.add(rings[0].max()))
    user.open(project_of(fair(box(0, 0, 10, 10))))
    user.page.workspace.view_actions[1].trigger()
    user.picture()  # It does not wait for the floor.
    document = user.window.document
    document.edit("Enlarge", document.scenario.replace(problem=fair(box(0, 0, 20, 20))))
    user.picture()
    go_on.set()
    user.qtbot.waitUntil(lambda: bool(painted))
    assert painted == {20}
    assert len(threads) == 2
    assert not any(t is threading.main_thread() or t.name.startswith("painter") for t in threads)
