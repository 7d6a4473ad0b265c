"""Works out a formula from the text that a reader sees."""

import ast
import math
import operator
import re

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
_FUNCTIONS = {"sin": math.sin, "cos": math.cos, "abs": abs, "sqrt": math.sqrt}
_FUNCTIONS |= {
    "atan2": math.atan2,
    "acos": lambda x: math.acos(_sine(x)),
    "asin": lambda x: math.asin(_sine(x)),
}
_SIGNS = {
    "\u00a0": " ",
    "[": "(",
    "]": ")",
    "√": "sqrt",
    "−": "-",
    "·": "*",
    "×": "*",
    "²": "**2",
    "³": "**3",
    "°": f"*{math.pi / 180}",
}


def _sine(value):
    """One that rounded figures took just past 1 is 1."""
    return math.copysign(1, value) if 1 < abs(value) < 1.001 else value


def figure(text):
    """The number that a result starts with; an angle in radians."""
    number, degrees = re.match(r"\s*(−?[\d.]+(?:e−?\d+)?)(°?)", text).groups()
    return float(number.replace("−", "-")) * (math.pi / 180 if degrees else 1)


def evaluate(text, symbols=None):
    for symbol in sorted(symbols or {}, key=len, reverse=True):
        text = text.replace(symbol, f"({symbols[symbol]!r})")
    text = re.sub(r"(sin|cos)\s([\d.]+°|\([^()]*\))", r"\1(\2)", text)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text).translate(str.maketrans(_SIGNS))
    return _value(ast.parse(text.strip(), mode="eval").body)


def _value(node):
    match node:
        case ast.BinOp(left, operation, right):
            return _OPERATORS[type(operation)](_value(left), _value(right))
        case ast.UnaryOp(operation, operand):
            return _OPERATORS[type(operation)](_value(operand))
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*map(_value, arguments))
        case ast.Constant(value):
            return value
    raise ValueError(f"{ast.unparse(node)} is not arithmetic")
