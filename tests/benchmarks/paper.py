"""How long a sheet and a class's worksheets take, each as a command in a new process.

Run it from the project's root with `python -m tests.benchmarks.paper`.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

KINEGON = Path(__file__).parents[2] / "main.py"
EXAMPLES = ("four-bar", "jansen-leg", "stephenson-triad")
BARE = "import numpy, shapely; from PySide6.QtGui import QGuiApplication as App; App([])"


def seconds(*words):
    """Processor time, which a busy host disturbs least."""
    before, quiet = os.times(), {"QT_QPA_PLATFORM": "offscreen", "OPENBLAS_NUM_THREADS": "1"}
    subprocess.run(
        [sys.executable, *words], check=True, capture_output=True, env=os.environ | quiet
    )
    return sum(os.times()[2:4]) - sum(before[2:4])


def cell(*commands):
    """The median time of some commands, and its ratio to that of a bare start beside each."""
    pairs = [(seconds(KINEGON, *words), seconds("-c", BARE)) for words in commands]
    ours, bare = map(statistics.median, zip(*pairs, strict=True))
    return f"{ours:.1f} s, {ours / bare:.1f}×".rjust(18)


def main():
    jobs = {f"sheet as {kind}": (f"s.{kind}",) for kind in ("pdf", "svg", "png", "dxf")}
    jobs |= {"course sheet": ("k.pdf", "--positions", "12")}
    jobs |= {"worked solution": ("w.pdf", "--worked"), "GIF of a cycle": ("c.gif",)}
    print(" " * 18, *(f"{name:>18}" for name in EXAMPLES))
    with tempfile.TemporaryDirectory() as folder:
        for title, (out, *options) in jobs.items():
            runs = ([("export", name, Path(folder, out), *options)] * 3 for name in EXAMPLES)
            print(f"{title:<18}", *(cell(*three) for three in runs), flush=True)
        runs = (
            [("worksheets", name, Path(folder, f"{name}{k}"), "--count", "100") for k in range(3)]
            for name in EXAMPLES
        )
        print(f"{'100 worksheets':<18}", *(cell(*three) for three in runs))


if __name__ == "__main__":
    main()
