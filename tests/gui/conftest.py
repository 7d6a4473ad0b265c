import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from gui.state.settings import Settings
from gui.window import Window


@pytest.fixture
def answers(monkeypatch):
    """The buttons that the user will press when asked about unsaved work; then Discard."""
    queue = []

    def question(*_):
        return queue.pop(0) if queue else QMessageBox.StandardButton.Discard

    monkeypatch.setattr(QMessageBox, "question", question)
    return queue


@pytest.fixture
def new_window(qtbot, tmp_path, answers):
    """Makes windows that share one folder of settings."""
    made = []

    def make(example="four-bar"):
        window = Window(Settings(tmp_path / "settings"))
        window.files.open_example(example)
        window.resize(1366, 740)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        made.append(window)
        return window

    yield make
    answers.clear()
    for window in made:
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [w for w in QApplication.topLevelWidgets() if w.isVisible()]


@pytest.fixture
def window(new_window):
    return new_window()
