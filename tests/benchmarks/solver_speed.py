"""Times `solver.sweep` beside its peers, shows that it grows linearly, and times the command.

It also measures the accuracy at a change point.

Run `python -m tests.benchmarks.solver_speed`. The peers are the optional group `peers`. Each time
is the median CPU time of many calls, taken in turns so that a busy machine slows both alike. A
first call starts from a new `Mechanism`; the peers' models are built and compiled untimed.
"""

import cmath
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import solver
from solver.kinematics.assembly import Assembly
from solver.model.shapes import link_shape
from tests.support.textbook import named, rocker_chain

ROOT = Path(__file__).parents[2]


def medians(*calls, rounds, clock=time.process_time):
    """The milliseconds that each call took."""
    times = [[] for _ in calls]
    for _ in range(rounds):
        for call, taken in zip(calls, times, strict=True):
            start = clock()
            call()
            taken.append(1e3 * (clock() - start))
    return [statistics.median(taken) for taken in times]


def apart(mechanism, p, q):
    shapes = (link_shape(mechanism, name) for name in mechanism.links)
    return next(abs(shape[p] - shape[q]) for shape in shapes if p in shape and q in shape)


def pylinkage_model(mechanism, steps, joints):
    """`joints` gives, for each point after the crank's, the two points that it hangs on."""
    from pylinkage import Crank, FixedDyad, Ground, Linkage, RRRDyad

    m, drive = mechanism, mechanism.inputs[0]
    at = {name: point.position for name, point in solver.solve(m).points.items()}
    parts = {name: Ground(at[name].real, at[name].imag) for name in m.ground_points}
    pivot, pin = m.links[drive.target].points
    step = math.tau / steps
    # It steps before it records, so it starts one step back.
    crank = parts[pin] = Crank(parts[pivot], apart(m, pivot, pin), step, drive.position - step)
    anchors = parts | {pin: crank.output}
    for name, (p, q) in joints.items():
        if any({name, p, q} <= set(link.points) for link in m.links.values()):
            angle = cmath.phase((at[name] - at[p]) / (at[q] - at[p]))
            part = FixedDyad(anchors[p], anchors[q], apart(m, name, p), angle)
        else:
            lengths = apart(m, name, p), apart(m, name, q)
            part = RRRDyad(anchors[p], anchors[q], *lengths, at[name].real, at[name].imag)
        parts[name] = anchors[name] = part
    linkage = Linkage(list(parts.values()))
    linkage.set_input_velocity(crank, drive.velocity, drive.acceleration)
    linkage.compile()

    def read(tables):
        return {name: [t[:, i] @ [1, 1j] for t in tables] for i, name in enumerate(parts)}

    return lambda: linkage.step_fast_with_kinematics(steps), read


def triad_model(mechanism, steps):
    import mechanism as peer

    m, drive = mechanism, mechanism.inputs[0]
    at = {name: point.position for name, point in solver.solve(m).points.items()}
    joints = {name: peer.Joint(name) for name in m.points}

    def vector(p, q, fixed=False):
        theta = cmath.phase(at[q] - at[p]) if fixed else None
        return peer.Vector((joints[p], joints[q]), r=apart(m, p, q), theta=theta)

    pairs = [("A", "B"), ("B", "C"), ("B", "D"), ("C", "D"), ("O5", "C"), ("O6", "D")]
    ab, bc, bd, cd, c, d = free = [vector(*pair) for pair in pairs]
    crank, g5, g6 = vector("O2", "A"), vector("O2", "O5", True), vector("O2", "O6", True)

    def loops(x, angle):
        b = crank(angle) + ab(x[0])
        return np.ravel(
            [
                b + bc(x[1]) - c(x[4]) - g5(),
                b + bd(x[2]) - d(x[5]) - g6(),
                bc(x[1]) + cd(x[3]) - bd(x[2]),
            ]
        )

    model = peer.Mechanism(
        vectors=(crank, *free, g5, g6),
        origin=joints["O2"],
        loops=loops,
        pos=drive.position + np.linspace(0, math.tau, steps, endpoint=False),
        vel=np.full(steps, drive.velocity),
        acc=np.full(steps, drive.acceleration),
        guess=(np.array([cmath.phase(at[q] - at[p]) for p, q in pairs]), np.ones(6), np.ones(6)),
    )

    def read(_):
        kinds = ("positions", "velocities", "accelerations")
        return {
            name: [getattr(joint, f"x_{k}") + 1j * getattr(joint, f"y_{k}") for k in kinds]
            for name, joint in joints.items()
            if name not in m.ground_points
        }

    return model.iterate, read


def disagreement(sweep, theirs):
    """The worst difference in position, velocity or acceleration, over the largest of its kind."""
    ours = np.array([sweep.points[name][:3] for name in theirs])
    errors = abs(ours - np.array(list(theirs.values()))).max(axis=(0, 2))
    return (errors / abs(ours).max(axis=(0, 2))).max()


def race(name, steps, peer, model, *details, rounds):
    m, title = named(name), f"{name}, {steps} positions:"

    def ours():
        return solver.sweep(m, steps)

    def new():
        return solver.sweep(replace(m), steps)

    if not find_spec(peer) or (peer == "pylinkage" and not find_spec("numba")):
        print(f"{title} {medians(ours, rounds=50)[0]:.2f} ms ({peer} is missing: install `peers`)")
        return
    theirs, read = model(m, steps, *details)
    error = disagreement(ours(), read(theirs()))
    if not error < 1e-6:
        raise SystemExit(f"{title} the answers differ from {peer}'s by {error:.1e}")
    # Each is called twice in a row and timed the second time, so that it is warm.
    _, first, _, later, _, other = medians(new, new, ours, ours, theirs, theirs, rounds=rounds)
    print(
        f"{title} {peer} {other:.2f} ms; first call {first:.2f} ms, {other / first:.1f}×; later "
        f"calls {later:.2f} ms, {other / later:.1f}× (they agree to {error:.0e})"
    )


def growth(title, mechanism, steps):
    (took,) = medians(lambda: solver.sweep(replace(mechanism), steps), rounds=15)
    tracemalloc.start()
    solver.sweep(mechanism, steps)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"{title}, {steps} positions: {took:.1f} ms, {peak / 1e6:.1f} MB at the peak")


def bridge():
    """The worst errors within 6° of a change point, where the exact motion is known."""
    near = np.concatenate([[0], np.logspace(-10, -1, 400), -np.logspace(-10, -1, 400)])
    steady = {"velocity": 1.0, "acceleration": 0.0, "jerk": 0.0}
    errors = []
    for at in (math.pi, math.tau):
        xs = at + near
        rocker = (
            Assembly.of(named("parallelogram").with_input(0, **steady)).sweep(xs, 3).points["B"]
        )
        errors.append(
            [
                abs(rocker[k] - 5 * (k == 0) - 2 * 1j**k * np.exp(1j * xs)).max() / 2
                for k in range(4)
            ]
        )
        xs = xs - math.pi / 2
        block = (
            Assembly.of(named("rod-equals-crank").with_input(0, **steady)).sweep(xs, 3).points["B"]
        )
        errors.append(
            [abs(block[k] - 6 * np.cos(xs + k * math.pi / 2)).max() / 6 for k in range(4)]
        )
    worst = ", ".join(f"{error:.0e}" for error in np.max(errors, axis=0))
    print(f"across a change point, the errors from position to jerk are at most {worst}")


def command(cache):
    # An installed package has its bytecode, so both sides get to keep theirs. Both start with one
    # BLAS thread, as the command arranges for itself.
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
    env["OPENBLAS_NUM_THREADS"] = "1"

    def process(*words):
        return lambda: subprocess.run(
            [sys.executable, *words], cwd=ROOT, env=env, check=True, stdout=subprocess.DEVNULL
        )

    # As the installed `kinegon` script starts it.
    solve = ("-c", "import main; main.main()", "solve", "four-bar")
    bare, table, as_json = medians(
        process("-c", "import numpy"),
        process(*solve),
        process(*solve, "--json"),
        rounds=15,
        clock=time.perf_counter,
    )
    print(
        f"kinegon solve: {table:.0f} ms ({table / bare:.2f}×), with --json {as_json:.0f} ms "
        f"({as_json / bare:.2f}×); importing numpy takes {bare:.0f} ms"
    )


def main():
    jansen = {"B": "AQ", "D": "AQ", "C": "QB", "E": "CD", "F": "DE"}
    for steps in (3600, 360):
        rocker = {"B": ("A", "O3")}
        race("crank-rocker-upper", steps, "pylinkage", pylinkage_model, rocker, rounds=200)
        race("jansen-leg", steps, "pylinkage", pylinkage_model, jansen, rounds=200)
    race("stephenson-triad", 360, "mechanism", triad_model, rounds=5)
    for steps in (3600, 36_000):
        growth("jansen-leg", named("jansen-leg"), steps)
    for links in (10, 20, 40, 80):
        growth(f"a chain of {links} links", rocker_chain(links), 3600)
    bridge()
    with tempfile.TemporaryDirectory() as cache:
        command(cache)


if __name__ == "__main__":
    main()
