"""The labels of the dimensions and choices that can be typed."""

from graphics.text.joints import WORDS
from solver.editing.fields import Choice, Field

_LABELS = {
    "from": "from {0}",
    "direction": "direction from {0}",
    "length": "{0}–{1}",
    "form": "{0} is given by",
    "along": "{0} along {1}–{2}",
    "left": "{0} left of {1}–{2}",
    "corner": "angle {0}–{1}–{2}",
    "radius": "radius about {0}",
    "through": "measured from",
    "centre": "about",
    "offset": "offset to the left",
    "track": "its radius",
    "inside": "touching it",
    "link": "sliding link",
    "link_angle": "its angle from the guide",
} | {kind: words.HOST for kind, words in WORDS.items()}


def field_label(field: Field | Choice) -> str:
    key, *names = field.label
    return _LABELS.get(key, key).format(*names)
