"""How long a sheet and a class's worksheets take, each as a command in a new process.

Run it from the project's root with `python -m tests.benchmarks.paper`.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

KINEGON = Path(__file__).parents[2] / "main.py"
EXAMPLES = ("four-bar", "jansen-leg", "stephenson-triad")


def seconds(*words):
    start = time.perf_counter()
    subprocess.run([sys.executable, KINEGON, *words], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    jobs = {f"sheet as {kind}, under 2 s": (f"s.{kind}",) for kind in ("pdf", "svg", "png", "dxf")}
    jobs |= {"course sheet": ("k.pdf", "--positions", "12")}
    jobs |= {"worked solution": ("w.pdf", "--worked"), "GIF of a cycle": ("c.gif",)}
    print(f"{'seconds':<30}", *(f"{name:>17}" for name in EXAMPLES))
    with tempfile.TemporaryDirectory() as folder:
        for title, (out, *options) in jobs.items():
            times = (
                statistics.median(
                    seconds("export", name, Path(folder, out), *options) for _ in range(3)
                )
                for name in EXAMPLES
            )
            print(f"{title:<30}", *(f"{t:17.2f}" for t in times), flush=True)
        times = (seconds("worksheets", n, Path(folder, n), "--count", "100") for n in EXAMPLES)
        print(f"{'100 worksheets, under 60 s':<30}", *(f"{t:17.2f}" for t in times))


if __name__ == "__main__":
    main()
