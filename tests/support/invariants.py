"""Checks of a result that use only the mechanism's file and plain geometry."""

import cmath
import math
from dataclasses import replace

import numpy as np

from solver.model.mechanism import Line
from solver.model.shapes import link_shape


def joint_error(motion):
    """The most that any link is stretched, or any joint is open."""
    m, at = motion.mechanism, {name: p.position for name, p in motion.points.items()}
    axis = {name: cmath.rect(1, link.angle) for name, link in motion.links.items()}
    gaps = [at[point] - m.points[point] for point in m.ground_points]
    for name in m.moving_links:
        first = m.links[name].points[0]
        gaps += [at[p] - at[first] - z * axis[name] for p, z in link_shape(m, name).items()]

    def local(point, on, line):
        return (at[point] - at[line.through]) / axis[on] / cmath.rect(1, line.angle)

    for name, s in m.sliders.items():
        if isinstance(s.guide, Line):
            along = complex(motion.sliders[name].travel, s.guide.offset)
            gaps.append(local(s.point, s.on, s.guide) - along)
        else:
            arm = cmath.rect(s.guide.radius, motion.sliders[name].travel / s.guide.radius)
            gaps.append(at[s.point] - at[s.guide.centre] - arm * axis[s.on])
    for w in m.rolling.values():
        if isinstance(w.track, Line):
            gaps.append(abs(local(w.centre, w.on, w.track).imag - w.track.offset) - w.radius)
        else:
            apart = abs(w.track.radius + (-w.radius if w.track.inside else w.radius))
            gaps.append(abs(at[w.centre] - at[w.track.centre]) - apart)
    return float(np.max(np.abs(gaps)))


def rate_error(found, wanted, orders=(1, 2)):
    """The worst difference in a rate, as a part of the largest of its kind."""
    size = max(
        abs(p.position - q.position) for p in wanted.points.values() for q in wanted.points.values()
    )
    worst = []
    for k in orders:
        angular = [(found.links[n][k], link[k]) for n, link in wanted.links.items()]
        linear = [(found.points[n][k], point[k]) for n, point in wanted.points.items()]
        linear += [(found.sliders[n][k], slider[k]) for n, slider in wanted.sliders.items()]
        if k == 2:
            linear += [(found.sliders[n].coriolis, s.coriolis) for n, s in wanted.sliders.items()]
            linear += [(found.rolling[n][1], c[1]) for n, c in wanted.rolling.items()]
        pairs = np.array([*linear, *((a * size, b * size) for a, b in angular)])
        worst.append(abs(pairs[:, 0] - pairs[:, 1]).max() / (abs(pairs[:, 1]).max() or 1))
    return float(np.max(worst))


def after(assembly, time):
    """The motion a little later, with each input going on at its rates."""

    def later(drive):
        p, v, a, j = drive.values
        return replace(
            drive,
            position=p + time * (v + time * (a / 2 + time * j / 6)),
            velocity=v + time * (a + time * j / 2),
            acceleration=a + time * j,
        )

    return assembly.driven([later(drive) for drive in assembly.mechanism.inputs]).motion


def difference_error(assembly, step=1e-4):
    """How far each rate is from the central difference of the one before it."""
    motion, m = assembly.motion, assembly.mechanism
    speed = max(abs(d.velocity) / (1 if d.kind == "link" else assembly.size) for d in m.inputs)
    h = step / speed
    near = [after(assembly, n * h) for n in (-2, -1, 1, 2)]

    def slopes(table, name):
        rows = np.array([getattr(pose, table)[name][:3] for pose in near])
        if table == "links":
            rows[:, 0] = np.unwrap(rows[:, 0])
        elif table == "sliders" and not isinstance(guide := m.sliders[name].guide, Line):
            rows[:, 0] = np.unwrap(rows[:, 0].real, period=math.tau * guide.radius)
        own = getattr(motion, table)[name]
        return own._make([own[0], *(np.array([1, -8, 8, -1]) @ rows / (12 * h)), *own[4:]])

    tables = {
        t: {n: slopes(t, n) for n in getattr(motion, t)} for t in ("points", "links", "sliders")
    }
    return rate_error(replace(motion, **tables), motion, (1, 2, 3))


def slip_at_contacts(motion):
    """The fastest that any rolling contact slips."""
    return max(
        (
            abs(motion.point_of(w.link, at).velocity - motion.point_of(w.on, at).velocity)
            for name, w in motion.mechanism.rolling.items()
            for at in [motion.rolling[name].position]
        ),
        default=0.0,
    )


def side(motion, p, q, r):
    """+1 if r is left of the way from p to q, else −1."""
    a, b, c = (motion.points[name].position for name in (p, q, r))
    return 1 if ((c - a) / (b - a)).imag > 0 else -1
