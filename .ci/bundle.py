"""Builds dist/Kinegon, a folder that runs with no Python, for the system that this runs on."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# An environment of its own, or the folder would take in whatever else is installed.
VENV = ROOT / "build" / "bundle"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

if not PYTHON.exists():
    venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
for words in (
    ("pip", "install", "--quiet", "--no-compile", "--editable", ".[bundle]"),
    ("PyInstaller", "--noconfirm", "--log-level=WARN", ".ci/kinegon.spec"),
):
    if status := subprocess.call([PYTHON, "-m", *words], cwd=ROOT):
        sys.exit(status)
print(f"Built {ROOT / 'dist' / ('Kinegon.app' if sys.platform == 'darwin' else 'Kinegon')}")
