"""Every kind of cam against every kind of follower, as files."""

from pathlib import Path

from solver.files.read import loads

PAIRS = sorted(
    f"pairs/{p.stem}" for p in (Path(__file__).parents[1] / "cases/pairs").glob("*.toml")
)
OUTLINES = {
    "disc": 'centre = "N", radius = 34',
    "corner": 'centre = "N"',
    "tangent": 'centre = "O", radius = 28, nose = "N", nose_radius = 10',
    "arc": 'centre = "O", radius = 28, nose = "N", nose_radius = 10, flank_radius = 75',
}
_SLIDING = (
    'follower = { points = ["F"] }',
    '[sliders]\nstem = { point = "F", link = "follower", on = "ground", through = "O", '
    "angle = 90, offset = -4 }",
)
_ROCKING = 'follower = { points = ["G", "F"], length = 125 }', ""
_FACES = {
    "flat": 'through = "F", angle = {}',
    "roller": 'on_centre = "F", on_radius = 30',
    "knife": 'on_centre = "F"',
}
KINDS = [
    (outline, face, rocking)
    for outline in OUTLINES
    for face in _FACES
    for rocking in (False, True)
    if (outline, face) != ("corner", "knife")
]


def cam_text(outline, face, rocking, degrees=20):
    link, slider = _ROCKING if rocking else _SLIDING
    touching = _FACES[face].format(90 * (not rocking))
    return f"""
unit = "mm"
[points]
O = [0, 0]
G = [-120, 45]
N = [24, 8]
F = [4, 45]
[links]
ground = {{ points = ["O", "G"] }}
cam = {{ points = ["O", "N"], length = 25 }}
{link}
{slider}
[cams]
lobe = {{ link = "cam", {OUTLINES[outline]}, on = "follower", {touching} }}
[[inputs]]
link = "cam"
position = {degrees}
velocity = 3
acceleration = -2
jerk = 5
"""


def cam(*kind):
    return loads(cam_text(*kind))
