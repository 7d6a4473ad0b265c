"""Bounds on what is read, all far above real use, so that a bad file is refused quickly."""

MECHANISM_BYTES = 2_000_000
LINE_LENGTH = 20_000
NESTING = 16
#: Keys and list items in a mechanism file.
VALUES = 50_000
LINKS = 400
POINTS = 1000
#: With more links than this, only the instant centres with the ground are given, not all pairs.
CENTRE_LINKS = 50
NAME_LENGTH = 60
NUMBER_LENGTH = 200
MAGNITUDE = 1e15
STEPS = 100_000
#: Steps times points: a sweep's size in memory.
SWEEP_VALUES = 4_000_000
#: How far an input may be turned from the sketch when its motion does not repeat.
TURNS = 200
ANSWERS_BYTES = 10_000_000
UNPACKED_BYTES = 40_000_000
ROWS = 100_000
#: Of one student.
ANSWERS = 2000
COLUMNS = 500
CELLS = 1_000_000
PICTURE_BYTES = 100_000_000
PIXELS = 80_000_000
WORKSHEETS = 1000
