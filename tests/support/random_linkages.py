"""Seeded random chains of dyads, sketched exactly and far from any singular pose."""

import cmath
import math
import random

from solver.model.mechanism import GROUND, Input, Line, Link, Mechanism, Slider

KINDS = ("RRR", "RRP", "RPR", "PRP", "RPP")


class _Round(random.Random):
    """Gives equal lengths, right angles, points in line and parallel guides, as books do."""

    def uniform(self, a, b):
        values = {
            (0, math.tau): [k * math.pi / 2 for k in range(4)],
            (30, 150): (90, 90, 45, 135),
            (30, 90): (40, 40, 80),
            (0.1, 0.9): (0, 0.5, 1),
            (0.4, 1.2): (0.5, 1),
        }
        return self.choice(values[a, b]) if (a, b) in values else super().uniform(a, b)


def special_chain(seed) -> Mechanism:
    """The same on a grid. It is regular as sketched, and singular in many ways further on."""
    return random_chain(seed, generator=_Round)


def random_chain(seed, dyads=None, kinds=KINDS, generator=random.Random) -> Mechanism:
    """A crank or a driven block, then one to four dyads that each hang on two earlier links."""
    chain = _Chain(generator(seed))
    drive = chain.driver()
    for _ in range(dyads or chain.random.randint(1, 4)):
        getattr(chain, chain.random.choice(kinds).lower())(*chain.two_hosts())
    links = {name: Link(tuple(points)) for name, points in chain.links.items()}
    return Mechanism("mm", f"Chain {seed}", "", chain.points, links, chain.sliders, {}, (drive,))


class _Chain:
    def __init__(self, generator):
        self.random = generator
        self.points, self.sliders = {"O": 0j}, {}
        self.links = {GROUND: ["O"]}

    def heading(self, clear_of=None):
        """A unit vector, at least 30° from the line of `clear_of`."""
        if clear_of is None:
            return cmath.rect(1, self.random.uniform(0, math.tau))
        turn = math.radians(self.random.uniform(30, 150)) * self.random.choice((1, -1))
        return clear_of / abs(clear_of) * cmath.rect(1, turn)

    def point(self, position):
        count = len(self.points) - 1
        name = "ABCDEFGHIJKLMN"[count % 14] + (str(count // 14) if count >= 14 else "")
        self.points[name] = position
        return name

    def point_near(self, point):
        return self.point(self.points[point] + self.heading() * self.random.uniform(30, 90))

    def link(self, *points):
        name = str(len(self.links) + 1)
        self.links[name] = list(points)
        return name

    def block(self, point):
        """Half of all blocks have a second point, so that later dyads can hang on them."""
        if self.random.random() < 0.5:
            return self.link(point)
        return self.link(point, self.point_near(point))

    def pin(self, link, clear_of=None):
        """A new point of a link; or now and then an old one, which puts three links on a pin."""
        old = self.random.choice(self.links[link])
        if clear_of is None and old not in self.links[GROUND] and self.random.random() < 0.3:
            return old
        while True:
            position = self.points[old] + self.heading() * self.random.uniform(30, 90)
            if clear_of is None or abs(position - self.points[clear_of]) > 30:
                self.links[link].append(self.point(position))
                return self.links[link][-1]

    def slide(self, point, link, on, heading):
        first, *others = (self.points[p] for p in self.links[on])
        axis = 1 if on == GROUND else others[0] - first
        local = (self.points[point] - first) / heading
        guide = Line(self.links[on][0], cmath.phase(heading / axis), local.imag)
        self.sliders[f"s{len(self.sliders) + 1}"] = Slider(point, on, guide, link)
        return local.real

    def two_hosts(self):
        hosts = [k for k, points in self.links.items() if k == GROUND or len(points) > 1]
        return hosts[-1], self.random.choice(hosts[:-1])

    def driver(self):
        tip = self.point_near("O")
        rates = [self.random.uniform(1, 9) * self.random.choice((1, -1)) for _ in range(3)]
        if self.random.random() < 0.75:
            return Input("link", self.link("O", tip), cmath.phase(self.points[tip]), *rates)
        travel = self.slide(tip, self.link(tip, self.point_near(tip)), GROUND, self.heading())
        return Input("slider", "s1", travel, *(40 * rate for rate in rates))

    def rrr(self, first, second):
        p = self.pin(first)
        q = self.pin(second, clear_of=p)
        a, b = self.points[p], self.points[q]
        apex = complex(self.random.uniform(0.1, 0.9), self.random.uniform(0.4, 1.2))
        joint = self.point(a + (b - a) * self.random.choice((apex, apex.conjugate())))
        self.link(p, joint)
        self.link(q, joint)

    def rrp(self, first, second):
        p = self.pin(first)
        joint = self.point_near(p)
        self.link(p, joint)
        heading = self.heading(clear_of=1j * (self.points[joint] - self.points[p]))
        self.slide(joint, self.block(joint), second, heading)

    def rpr(self, first, second):
        p = self.pin(first)
        q = self.pin(second, clear_of=p)
        lever = self.link(q, self.point_near(q))
        heading = self.heading(clear_of=1j * (self.points[p] - self.points[q]))
        self.slide(p, self.block(p), lever, heading)

    def prp(self, first, second):
        joint, heading = self.point_near(self.links[first][-1]), self.heading()
        self.slide(joint, self.block(joint), first, heading)
        self.slide(joint, self.block(joint), second, self.heading(clear_of=heading))

    def rpp(self, first, second):
        p, heading = self.pin(first), self.heading()
        foot = self.point_near(p)
        yoke = self.link(foot, self.point_near(foot))
        self.slide(p, self.block(p), yoke, heading)
        self.slide(foot, yoke, second, self.heading(clear_of=heading))
