"""What half a millimetre and half a degree do to each quantity of a drawing."""

import cmath
import math
import random
from collections.abc import Mapping

from solver.construction.construct import Construction, Constructor
from solver.construction.polygon import Slips
from solver.quantities import Quantity
from solver.words.scales import Scale

MILLIMETRES, DEGREES = 0.5, 0.5
#: The size of a polygon on paper, when its scale is not known.
ACROSS = 100.0
_DRAWINGS = 40


def extent(construction: Construction, order: int) -> float:
    """The longer side of the box round a polygon."""
    corners = construction.polygon(order).corners
    xs, ys = [c.real for c in corners], [c.imag for c in corners]
    return max(max(xs) - min(xs), max(ys) - min(ys))


class Pencil:
    """Draws the construction many times with small errors, and sees how far each value strays."""

    def __init__(
        self, constructor: Constructor, right: Construction, scales: Mapping[int, Scale]
    ) -> None:
        self.right = right
        self.per_mm = {
            k: scales[k].per_mm if k in scales else extent(right, k) / ACROSS for k in (1, 2)
        }
        self._random = random.Random(0)
        self._drawings = [constructor.draw(Slips(pencil=self._stroke)) for _ in range(_DRAWINGS)]

    def _stroke(self, value: complex, order: int) -> complex:
        stretch = self._random.uniform(-MILLIMETRES, MILLIMETRES) * self.per_mm.get(order, 0.0)
        turn = math.radians(self._random.uniform(-DEGREES, DEGREES))
        return value * cmath.rect(1 + stretch / max(abs(value), abs(stretch)), turn)

    def leeway(self, quantity: Quantity) -> float:
        """A usual error of a careful drawing, with that of reading the ruler."""
        exact = self.right.value(quantity)
        strays = sum(abs(drawn.value(quantity) - exact) ** 2 for drawn in self._drawings)
        reading = MILLIMETRES * self.per_mm[quantity.order]
        if quantity.dimension.angular:
            graph = self.right.graph
            places = [graph.positions[spot.point] for spot in graph.spots[quantity.owner or ""]]
            reading /= max(abs(place - places[0]) for place in places) or graph.size
        return math.hypot(1.5 * math.sqrt(strays / _DRAWINGS), reading)
