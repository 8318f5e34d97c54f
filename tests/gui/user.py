"""Works the window with real mouse and key events."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QMessageBox

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


class User:
    """Points are in the drawing's coordinates."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.document, self.page = window.document, window.page
        self.canvas_index = 0

    @property
    def canvas(self):
        return self.page.workspace.stage.canvases[self.canvas_index]

    @property
    def problem(self):
        return self.document.problem

    @property
    def placements(self):
        return self.document.scenario.layout.placements

    @property
    def objective(self):
        return self.page.readouts.objective.text()

    @property
    def status(self):
        return self.window.status.message.text()

    @property
    def problems(self):
        listed = self.page.tables.problems
        return [listed.item(row).text() for row in range(listed.count())]

    def start(self, title):
        self.push(self.window.start_page.buttons[title])
        self.back_to_window()

    def open(self, project):
        self.document.open(project)
        self.back_to_window()

    def push(self, button):
        QTest.mouseClick(button, LEFT)
        QApplication.processEvents()

    def at(self, point):
        return QPoint(*np.rint(self.canvas.viewport.to_screen(point)).astype(int).tolist())

    def picture(self):
        self.qtbot.waitUntil(lambda: self.canvas.up_to_date)
        return self.canvas.grab().toImage()

    def click(self, point, held=PLAIN):
        self.move(point, held, Qt.MouseButton.NoButton)
        QTest.mouseClick(self.canvas, LEFT, held, self.at(point))

    def double_click(self, point):
        QTest.mouseDClick(self.canvas, LEFT, PLAIN, self.at(point))

    def grab(self, point, held=PLAIN):
        QTest.mousePress(self.canvas, LEFT, held, self.at(point))

    def move(self, point, held=PLAIN, buttons=LEFT):
        place = QPointF(self.at(point))
        args = place, self.canvas.mapToGlobal(place), Qt.MouseButton.NoButton, buttons, held
        QApplication.sendEvent(self.canvas, QMouseEvent(QEvent.Type.MouseMove, *args))

    def drop(self, point, held=PLAIN):
        self.move(point, held)
        QTest.mouseRelease(self.canvas, LEFT, held, self.at(point))

    def drag(self, start, end, held=PLAIN):
        self.grab(start, held)
        self.move(np.add(start, end) / 2, held)
        self.drop(end, held)

    def press(self, *chords):
        for chord in chords:
            keys = QKeySequence(chord)[0]
            target = QApplication.focusWidget() or self.window
            QTest.keyClick(target, keys.key(), keys.keyboardModifiers())
        QApplication.processEvents()

    def type(self, *entries):
        for entry in entries:
            for letter in entry:
                QTest.keyClicks(QApplication.focusWidget(), letter)
            self.press("Return")

    def set(self, name, value):
        """Fill in a field of the properties panel."""
        self.back_to_window()
        control = self.page.properties.editor(name).control
        control.setFocus()
        if isinstance(control, QLineEdit):
            control.selectAll()
            self.press("Backspace")
            self.type(value)
        elif isinstance(control, QComboBox):
            assert control.findText(value) >= 0
            control.setCurrentText(value)
            control.activated.emit(control.currentIndex())
        elif control.isChecked() != value:
            self.press("Space")
        self.canvas.setFocus()

    def paste_into(self, tab, text):
        tables = self.page.tables
        tables.setCurrentIndex([tables.tabText(n) for n in range(tables.count())].index(tab))
        tables.currentWidget().setFocus()
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")
        self.canvas.setFocus()

    def solve(self, seconds=None):
        if seconds:
            self.window.solving.time_limit.setValue(seconds)
        self.press("F5")
        self.wait()

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.window.runner.busy, timeout=300_000)

    def dialog(self, kind):
        self.wait()
        (dialog,) = [one for one in self.window.findChildren(kind) if one.isVisible()]
        return dialog

    def assign(self, dialog, **roles):
        """Give layers their roles in the dialog that imports a drawing."""
        for layer, role in roles.items():
            dialog.tree.setCurrentItem(dialog.tree.findItems(layer, Qt.MatchFlag.MatchExactly)[0])
            self.push(dialog.role_buttons[role])

    def back_to_window(self):
        """Without a window manager, nothing hands the focus back after a dialog.

        Nor when Qt makes the window anew, as it does for the first 3D view.
        """
        QApplication.processEvents()
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def read_message(self):
        box = self.dialog(QMessageBox)
        text = box.text()
        box.accept()
        self.back_to_window()
        return text
