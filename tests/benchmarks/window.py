"""The window's speed and memory. Run it on a display of 1920 × 1080, such as Xvfb.

`--against FOLDER` instead times the frames by turns with those of another checkout.
"""

import argparse
import cmath
import gc
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from gui.state.settings import Settings
from gui.window import Window
from solver.files.examples import example_names
from tests.support import driving as user

_BARE = """
import numpy, shapely, PySide6.QtSvg
from PySide6.QtWidgets import QApplication, QMainWindow
import os
class Bare(QMainWindow):
    def paintEvent(self, event): os._exit(0)
app = QApplication([]); window = Bare(); window.show(); app.exec()
"""
_FIRST_POLYGON = """
import os, main
from gui import launch
def watch(window):
    kind = type(window.polygons[2])
    def painted(view, event, paint=kind.paintEvent):
        paint(view, event)
        if view.order == 2: os._exit(0)
    kind.paintEvent = painted
launch.report_errors = watch
main.main([])
"""
#: It runs in any checkout, with that one's own `speed`. It counts processor time, takes the first
#: 180 frames of each gesture, and waits for its turn after every 20, so that two share one load.
_FRAMES = """
import gc, itertools, os, pathlib, sys, tempfile, time, types
from PySide6.QtWidgets import QApplication
from tests.benchmarks import window as benchmark
frames, move, moves = benchmark.frames, benchmark.user.move, itertools.count(1)
def move_in_turn(*arguments):
    if next(moves) % 20 == 0: print(flush=True); input(); window.raise_()
    move(*arguments)
benchmark.user.move = move_in_turn
benchmark.time = types.SimpleNamespace(perf_counter=time.process_time)
benchmark.frames = lambda window, point, places, *rest: frames(window, point, places[:180], *rest)
sys.excepthook = lambda *error: (sys.__excepthook__(*error), os._exit(1))
input()
app, folder = QApplication([]), tempfile.TemporaryDirectory()
window = benchmark.Window(benchmark.Settings(pathlib.Path(folder.name)))
window.setGeometry(0, 0, 1920, 1080); window.show(); gc.freeze()
benchmark.speed(window); sys.stdout.flush(); folder.cleanup(); os._exit(0)
"""


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def frames(window, point, places, modifiers=user.PLAIN):
    """Milliseconds from each mouse move to the end of its painting."""
    canvas, times = window.mechanism, []
    user.press(canvas, pixel := canvas.pixel(user.where(window, point)), modifiers)
    for place in places:
        start = time.perf_counter()
        user.move(canvas, pixel := canvas.pixel(place), modifiers)
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - start))
    user.release(canvas, pixel, modifiers)
    return times


def cranking(window, count):
    crank = window.document.mechanism.links[window.document.mechanism.inputs[0].target]
    centre, pin = (user.where(window, point) for point in crank.points)
    turns = (cmath.rect(1, math.radians(2 * i)) for i in range(1, count + 1))
    return frames(window, crank.points[1], [centre + (pin - centre) * turn for turn in turns])


def circling(window, point, share):
    """Places on a circle through a point, whose radius is a share of the mechanism's size."""
    start, radius = user.where(window, point), share * window.document.assembly.size
    return [start + cmath.rect(radius, i / 30) - radius for i in range(1, 301)]


def report(what, times):
    top = statistics.quantiles(times, n=20)[-1]
    print(f"{what}: median {statistics.median(times):.1f} ms, 95th percentile {top:.1f} ms")


def megabytes():
    gc.collect()
    resident = subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])
    return int(resident) / 1024


def launch(code, folder):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-c", code], check=True, env=os.environ | {"XDG_CONFIG_HOME": folder}
    )
    return time.perf_counter() - start


def speed(window):
    for name in ("four-bar", "jansen-leg", "stephenson-triad"):
        window.files.open_example(name)
        wait(0.2)
        report(f"drag frame, {name}", cranking(window, 540))
    window.files.open_example("excavator-arm")
    wait(0.2)
    report("drag frame, excavator-arm", frames(window, "T", circling(window, "T", 0.3)))
    window.viewing.set(plots=True)
    for name, traced in (("four-bar", "P"), ("stephenson-triad", "D")):
        window.files.open_example(name)
        window.document.set_view("Trace", "trace", [traced])
        wait(0.3)
        times = frames(window, "B", circling(window, "B", 0.1), user.SHIFT)
        report(f"Reshape frame with plots and a trace, {name}", times)
        window.document.undo()
        window.document.mark_saved(Path("unsaved"))
    window.viewing.set(plots=False)


def memory(window):
    def open_files(count):
        names = example_names()
        for i in range(count):
            window.files.open_example(names[i % len(names)])
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        window.files.open_example("four-bar")

    open_files(24)
    cranking(window, 1000)
    before = megabytes()
    cranking(window, 10_000)
    dragged = megabytes()
    open_files(200)
    print(
        f"memory: {before:.0f} MB, {dragged:.0f} MB after 10,000 frames, "
        f"{megabytes():.0f} MB after 200 files"
    )
    wait(1)
    start = time.process_time()
    wait(3)
    print(f"paused and untouched: {1000 * (time.process_time() - start):.1f} ms of CPU in 3 s")


def by_turns(checkouts, ratio):
    """For each checkout, the lines that its `speed` prints at a pixel ratio."""
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    environment = os.environ | {"QT_SCALE_FACTOR": str(ratio), "OPENBLAS_NUM_THREADS": "1"}
    with ExitStack() as stack:
        command, printed = [sys.executable, "-c", _FRAMES], {}
        for checkout in checkouts:
            run = subprocess.Popen(command, cwd=checkout, env=environment, **options)
            printed[stack.enter_context(run)] = []
        running = list(printed)
        while running:
            for run in list(running):
                run.stdin.write("\n")
                while (line := run.stdout.readline()).strip():
                    printed[run].append(line.strip())
                if not line:
                    running.remove(run)
    return list(printed.values())


def compare(other):
    for ratio in (1, 2):
        for lines in zip(*by_turns((other, "."), ratio), strict=True):
            (what, theirs), (_, ours) = (re.match(r"(.*): median (\S+)", s).groups() for s in lines)
            times = float(theirs) / float(ours)
            print(f"pixel ratio {ratio}, {what}: {theirs} ms there, {ours} here, ×{times:.2f}")


def main():
    with tempfile.TemporaryDirectory() as folder:
        pairs = [(launch(_FIRST_POLYGON, folder), launch(_BARE, folder)) for _ in range(7)]
        ours, bare = (statistics.median(times) for times in zip(*pairs, strict=True))
        print(f"launch to the first polygon: {ours:.2f} s, {ours / bare:.2f} times a bare window")
        application = QApplication.instance() or QApplication([])
        window = Window(Settings(Path(folder)))
        window.setGeometry(0, 0, 1920, 1080)
        window.show()
        gc.freeze()  # as the launcher does
        print(f"window of {window.width()} × {window.height()} on {application.platformName()}")
        speed(window)
        memory(window)
        window.close()
    for line in by_turns(["."], 2)[0]:
        print(f"pixel ratio 2, {line}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="FOLDER")
    arguments = parser.parse_args()
    if arguments.against:
        compare(arguments.against)
    else:
        main()
