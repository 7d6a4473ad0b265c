"""Dragging: the cursor is a wish, and the constraints win."""

import numpy as np

from solver.kinematics.assembly import Assembly
from solver.kinematics.linkage import Configuration, Linkage
from solver.kinematics.poses import Poses
from solver.kinematics.routes import glide
from solver.model.vectors import Reals

_SAMPLES = np.linspace(-1.0, 1.0, 81)
#: The longest move of the inputs, in radians, before the way is worked out afresh.
_STRIDE = 0.3


def drag(assembly: Assembly, point: str, cursor: complex) -> Assembly:
    """Bring a point as near the cursor as it gets by moving steadily closer on its branch."""
    cursor -= assembly.linkage.chain.origin
    if assembly.linkage.chain.drives == 1:
        return assembly.toward(_downhill(assembly, point, cursor))
    return assembly.posed(_pursue(assembly, point, cursor))


def _distances(poses: Poses, point: str, cursor: complex) -> Reals:
    """Infinite where the point has no place."""
    return np.fmin(abs(poses.full(poses.p[0][point]) - cursor), np.inf)


def _downhill(assembly: Assembly, point: str, cursor: complex) -> float:
    branch, x = assembly.branch, assembly.position
    width, level = branch.scale, 1e-12 * assembly.size
    for _ in range(30):
        xs = np.clip(x + width * _SAMPLES, branch.follow(x - width), branch.follow(x + width))
        distance = _distances(branch.positions(xs), point, cursor)
        i = len(xs) // 2
        sense = 1 if distance[i + 1] <= distance[i - 1] else -1
        while 0 < i < len(xs) - 1 and distance[i + sense] < distance[i] - level:
            i += sense
        x = float(xs[i])
        if 0 < i < len(xs) - 1:
            width /= len(xs) // 2
            if width < 1e-3 * branch.scale and (lowest := _vertex(xs, distance, i)) is not None:
                return lowest
            if width < 1e-4 * branch.scale:
                break
    return x


def _vertex(xs: Reals, distance: Reals, i: int) -> float | None:
    """The low point of the squared distance near sample `i`, if a parabola fits it there.

    This saves solving another set of samples. Beside a limit of travel no parabola fits.
    """
    if not 2 <= i < len(xs) - 2 or xs[i - 2] == xs[0] or xs[i + 2] == xs[-1]:
        return None
    far_left, left, middle, right, far_right = (d * d for d in distance[i - 2 : i + 3].tolist())
    bend, twist = left - 2 * middle + right, far_right - 2 * right + 2 * left - far_left
    if not abs(twist) < 0.05 * bend or abs(left - right) > bend:
        return None
    return float(xs[i] + (xs[i + 1] - xs[i]) * (left - right) / (2 * bend))


def _pursue(assembly: Assembly, point: str, cursor: complex) -> Configuration:
    """Damped least squares over all the inputs, sliding along a limit when one is met."""
    linkage, size = assembly.linkage, assembly.size
    scales = np.array(linkage.chain.scale[: linkage.chain.drives])
    configuration, damping = assembly.regular_configuration(), 1e-6
    for _ in range(24):
        poses = _around(linkage, configuration, np.zeros((len(scales), len(scales))))
        miss = (cursor - poses.full(poses.p[0][point])[0]) / size
        slopes = poses.full(linkage.add_rates(poses, [list(np.diag(scales))]).p[1][point]) / size
        j = np.nan_to_num(np.array([slopes.real, slopes.imag]), posinf=0.0, neginf=0.0)
        # By singular values: beside a limit the slopes are so large that J·Jᵀ loses the damping.
        u, gains, v = np.linalg.svd(j, full_matrices=False)
        step = (gains / (gains**2 + damping) * ([miss.real, miss.imag] @ u)) @ v
        length = min(float(np.linalg.norm(step)), _STRIDE)
        if length < 1e-7:
            break
        step *= length / np.linalg.norm(step)
        moved, arrived = glide(
            linkage, configuration, configuration.inputs + step * scales, rough=True
        )
        if not arrived:
            moved = _sidestep(linkage, configuration, point, cursor, length * scales)
        poses = linkage.at(moved)
        gain = abs(miss) - _distances(poses, point, cursor)[0] / size
        if linkage.regular(poses)[0] and gain > 0:
            configuration, damping = moved, damping / 4
            # With the cursor out of reach, the last of the way is slow and too small to see.
            if gain < (1e-6 if arrived else 1e-3) * abs(miss):
                break
        elif not arrived or damping > 100:
            break
        else:
            damping = max(damping * 10, 1e-2)
    return configuration


def _around(linkage: Linkage, configuration: Configuration, moves: Reals) -> Poses:
    inputs = list((configuration.inputs + moves).T)
    return linkage.positions(
        inputs, list(configuration.sides), list(configuration.tracked), len(moves)
    )


def _sidestep(
    linkage: Linkage, configuration: Configuration, point: str, cursor: complex, longest: Reals
) -> Configuration:
    """The best of many short moves in all directions."""
    random = np.random.default_rng(0)
    moves = random.normal(size=(600, len(longest)))
    moves *= 10 ** random.uniform(-3, 0, (600, 1)) / np.linalg.norm(moves, axis=1, keepdims=True)
    poses = _around(linkage, configuration, moves * longest)
    distance = np.where(linkage.regular(poses, 1e-5), _distances(poses, point, cursor), np.inf)
    return glide(
        linkage, configuration, configuration.inputs + moves[distance.argmin()] * longest, True
    )[0]
