"""`kinegon solve`: the analytic results at one position."""

from argparse import ArgumentParser, Namespace

from cli.arguments import add_file, open_assembly
from cli.json_values import motion_json, print_json
from solver.model.motion import Motion
from solver.model.units import Dimension


def add_arguments(parser: ArgumentParser) -> None:
    add_file(parser)


def run(arguments: Namespace) -> int:
    motion = open_assembly(arguments).motion
    if arguments.json:
        print_json(motion_json(motion))
    else:
        print(_tables(motion))
    return 0


def _tables(motion: Motion) -> str:
    # Imported here, so that the JSON form starts sooner.
    from graphics.text.blocks import Block, Table, as_text
    from graphics.text.display import Display, degrees
    from graphics.text.summary import introduction, place

    m, display = motion.mechanism, Display.of(motion.mechanism)
    links = [["Link", "Angle", "ω", "α", "Jerk", "δ"]]
    for name in m.moving_links:
        link = motion.links[name]
        rates = [display.text(link[k], Dimension.of(True, k)) for k in (1, 2, 3)]
        links.append(
            [
                name,
                degrees(link.angle, 2),
                *rates,
                degrees(motion.acceleration_image(name).rotation),
            ]
        )
    points = [["Point", "Position", "Velocity", "Acceleration", "Jerk"]]
    for name, point in motion.points.items():
        rates = [display.vector(point[k], Dimension.of(False, k)) for k in (1, 2, 3)]
        points.append([name, place(point.position, display), *rates])
    sliders = [["Slider", "Travel", "Velocity", "Acceleration", "Jerk", "Coriolis"]]
    for name, slider in motion.sliders.items():
        rates = [display.text(slider[k].real, Dimension.of(False, k)) for k in range(4)]
        sliders.append([name, *rates, display.vector(slider.coriolis, Dimension.ACCELERATION)])
    contacts = [["Contact", "Position", "Rolling acceleration"]]
    for name, (position, acceleration) in motion.rolling.items():
        contacts.append(
            [name, place(position, display), display.vector(acceleration, Dimension.ACCELERATION)]
        )
    tables: list[Block] = [Table(rows) for rows in (links, points, sliders, contacts) if rows[1:]]
    return as_text(introduction(motion, display) + tables)
