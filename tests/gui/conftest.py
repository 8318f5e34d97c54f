import pytest

from layout_studio.gui.window import MainWindow
from tests.gui.user import User


@pytest.fixture
def user(qtbot):
    window = MainWindow()
    qtbot.addWidget(window, before_close_func=lambda _: window.document.history.setClean())
    with qtbot.waitExposed(window):
        window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    return User(window, qtbot)
