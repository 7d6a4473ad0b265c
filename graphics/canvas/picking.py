"""What lies under the cursor."""

from collections.abc import Callable

import shapely

from graphics.canvas.figure import Figure, Target
from solver.model.mechanism import Part

#: Among things within reach, the small win over the large. A label ranks 1, and a joint 2.
_RANK = {"point": 0, "link": 3}


def _geometry(target: Target) -> shapely.Geometry:
    points = [(p.real, p.imag) for p in target.points]
    if len(points) == 1:
        return shapely.Point(points[0])
    return (
        shapely.Polygon(points) if target.closed and len(points) > 2 else shapely.LineString(points)
    )


def pick(
    figure: Figure, at: complex, reach: float = 2.5, wanted: Callable[[Part | str], bool] = bool
) -> Part | str | None:
    """The key of the best target within `reach` millimetres of a place on the paper."""
    targets = [target for target in figure.targets if wanted(target.key)]
    distances = shapely.distance([_geometry(t) for t in targets], shapely.Point(at.real, at.imag))
    hits = [
        (_RANK.get(t.key.kind, 2) if isinstance(t.key, Part) else 1, distance, t.closed, -i)
        for i, (t, distance) in enumerate(zip(targets, distances.tolist(), strict=True))
        if distance <= (reach if len(t.points) == 1 else reach / 2)
    ]
    return targets[-min(hits)[3]].key if hits else None
