"""The built wheel, installed away from the checkout, in a real window under Xvfb."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab

pytestmark = pytest.mark.installed
ROOT = Path(__file__).parents[1]


@pytest.fixture
def display():
    readable, writable = os.pipe()
    command = ["Xvfb", "-displayfd", str(writable), "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, pass_fds=[writable], stderr=subprocess.DEVNULL) as server:
        os.close(writable)
        with os.fdopen(readable) as pipe:
            yield f":{pipe.readline().strip()}"
        server.terminate()


def until(found):
    for _ in range(200):
        if result := found():
            return result
        time.sleep(0.2)
    pytest.fail("The window never showed it.")


def test_the_wheel_opens_and_a_drag_changes_the_polygons(tmp_path, display):
    def run(*command, **options):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)

    run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, check=True)
    run(sys.executable, "-m", "venv", "tool", check=True)
    run("tool/bin/pip", "install", "--no-compile", next(tmp_path.glob("kinegon-*.whl")), check=True)
    env = {k: v for k, v in os.environ.items() if k not in ("QT_QPA_PLATFORM", "PYTHONPATH")}
    env |= {"DISPLAY": display, "XDG_CONFIG_HOME": str(tmp_path / "config")}
    assert run("tool/bin/kinegon", "check", "quick-return", "sample", env=env).returncode == 1

    def screen():
        return np.asarray(ImageGrab.grab(xdisplay=display).convert("RGB"), int)

    def hint():
        """The red ring round the joint to drag, as the places of its pixels."""
        rows, columns = np.nonzero(abs(screen()[:, :450] - (196, 18, 47)).sum(axis=2) < 30)
        return list(zip(columns.tolist(), rows.tolist(), strict=True))

    with subprocess.Popen(
        ["tool/bin/kinegon"], cwd=tmp_path, env=env, stderr=subprocess.PIPE
    ) as app:
        try:
            until(lambda: run("xdotool", "search", "--name", "four-bar", env=env).stdout)
            red, before = set(until(hint)), screen()[120:700, 500:950]
            ring = [(round(16 * np.cos(t)), round(16 * np.sin(t))) for t in np.arange(0, 6.3, 0.2)]
            centres = {(x + dx, y + dy) for x, y in red for dx, dy in ring[::4]}
            x, y = max(centres, key=lambda c: sum((c[0] + dx, c[1] + dy) in red for dx, dy in ring))
            path = (
                f"mousemove {x} {y} mousedown 1 sleep 0.2 mousemove {x + 60} {y - 90} sleep "
                "0.2 mouseup 1"
            )
            run("xdotool", *path.split(), env=env, check=True)
            until(lambda: not hint())
            assert (screen()[120:700, 500:950] != before).any(axis=2).mean() > 0.02
            assert app.poll() is None
        finally:
            app.kill()
        assert b"Traceback" not in app.stderr.read()
