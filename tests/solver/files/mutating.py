"""Damages a text as a slip of the hand, or a faulty program, might."""

import re

_SIGNS = [*"\"'[]{}=,.;#-+/^() \n\t\\0e“”−°²@_", '"""', "\0", "[[", "1,200"]
_VALUES = [
    *("0", "-1", "1e15", "1e-14", "1e-300", "nan", "inf", "true", "[]", "{}", "[1]", "180", "90"),
    *('""', '"A"', '"B"', '"2"', '"3"', '"ground"', "2020-01-01", "0x" + "f" * 150, "[[1, 2]]"),
]


def mutated(text, generator):
    for _ in range(generator.randint(1, 2)):
        at, way = generator.randrange(len(text) + 1), generator.random()
        words = list(re.finditer(r'"[^"\n]*"|-?\d[\d.]*', text))
        if way < 0.5 and words:
            start, end = generator.choice(words).span()
            text = text[:start] + generator.choice([*_VALUES, *(w[0] for w in words)]) + text[end:]
        elif way < 0.65:
            lines = text.split("\n")
            lines[generator.randrange(len(lines))] = generator.choice(["", *lines])
            text = "\n".join(lines)
        else:
            text = text[:at] + generator.choice(["", *_SIGNS]) + text[at + generator.randrange(3) :]
    return text
