"""Starting the window where it cannot start, and surviving what goes wrong in it."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer

import main
from gui import launch
from gui.state.settings import Settings
from gui.window import Window
from solver.version import VERSION

ROOT = Path(__file__).parents[1]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="X is Linux's display")


def kinegon(*words, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {key: value for key, value in os.environ.items() if key not in hidden} | variables
    command = [sys.executable, "main.py", *words]
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, timeout=60)


@linux_only
@pytest.mark.parametrize("variables", [{}, {"DISPLAY": ":4321"}, {"QT_QPA_PLATFORM": "nonesuch"}])
def test_without_a_display_it_names_the_commands_that_need_none(variables):
    done = kinegon(**variables)
    assert done.returncode == 2
    assert "solve, polygon" in done.stderr
    assert len(done.stderr.splitlines()) == 1


@linux_only
@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-cursor.so.0", "libxcb-cursor0"),
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libEGL.so.1", "libegl1"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_a_missing_library_is_named_with_its_package(monkeypatch, capsys, library, package):
    def load(_):
        raise OSError(f"{library}: cannot open shared object file: No such file or directory")

    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":4321")
    assert main.main([]) == 2
    assert f"apt install {package}." in capsys.readouterr().err


def test_version_help_and_solving_need_no_display_and_no_qt():
    assert kinegon("--version").stdout == f"kinegon {VERSION}\n"
    assert "extremes" in kinegon("--help").stdout
    done = kinegon("polygon", "four-bar", PYTHONPROFILEIMPORTTIME="1")
    assert "Velocity polygon" in done.stdout
    assert "PySide6" not in done.stderr


def test_a_misspelt_command_gets_the_nearest_one(capsys):
    assert main.main(["slove", "four-bar"]) == 2
    assert '"solve"' in capsys.readouterr().err
    assert main.main(["exampels"]) == 2
    assert '"examples"' in capsys.readouterr().err


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_reported_and_the_window_stays(qtbot, tmp_path, monkeypatch):
    window = Window(Settings(tmp_path))
    qtbot.addWidget(window)
    window.files.open_example("four-bar")
    window.show()
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    launch.report_errors(window)
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(lambda: "ZeroDivisionError" in window.notice.text)
    assert window.isVisible()
