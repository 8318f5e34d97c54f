import pytest
from PySide6.QtWidgets import QWidget

from layout_studio.gui.commands.sheet_options import SheetOptionsDialog, ask_sheet_options


@pytest.fixture
def ask(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)

    def ask(**offered):
        answers = []
        ask_sheet_options(parent, lambda **options: answers.append(options), **offered)
        return parent.findChildren(SheetOptionsDialog)[-1], answers

    return ask


def test_the_usual_choice(ask):
    dialog, answers = ask()
    dialog.ok.click()
    assert answers == [{"paper": "A3", "scale": None}]


def test_prices_can_be_left_out_where_there_are_any(ask):
    assert not ask()[0].no_prices.isVisible()
    dialog, answers = ask(priced=True)
    assert dialog.no_prices.isVisible()
    dialog.no_prices.click()
    dialog.ok.click()
    assert answers == [{"paper": "A3", "scale": None, "prices": False}]


@pytest.mark.parametrize(("text", "scale"), [("1 : 75", 75), ("200", 200), ("2:1", 0.5)])
def test_a_choice_is_remembered(ask, text, scale):
    dialog, _ = ask()
    dialog.paper.setCurrentText("A1")
    dialog.scale.setCurrentText(text)
    dialog.ok.click()
    dialog, answers = ask()
    dialog.ok.click()
    assert answers == [{"paper": "A1", "scale": scale}]


@pytest.mark.parametrize("text", ["", "1:0", "-5", "large"])
def test_an_unreadable_scale_can_only_be_cancelled(ask, text):
    dialog, answers = ask()
    dialog.scale.setCurrentText(text)
    assert not dialog.ok.isEnabled()
    dialog.reject()
    assert answers == []
