"""NumPy's ufuncs in the terms of a formula."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

Function = Callable[..., Any]

_OPERATORS: dict[str, Function] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negative": operator.neg,
    "positive": operator.pos,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
    **dict.fromkeys(["power", "float_power"], operator.pow),
    **dict.fromkeys(["logical_and", "bitwise_and"], operator.and_),
    **dict.fromkeys(["logical_or", "bitwise_or"], operator.or_),
    **dict.fromkeys(["logical_not", "invert"], operator.invert),
    **dict.fromkeys(["deg2rad", "radians"], lambda x: x * (math.pi / 180)),
    **dict.fromkeys(["rad2deg", "degrees"], lambda x: x * (180 / math.pi)),
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "exp2": lambda x: 2**x,
    "log2": lambda x: x.log() / math.log(2),
}
_SPELLINGS = {
    "absolute": "abs",
    "fabs": "abs",
    "minimum": "min",
    "maximum": "max",
    "conjugate": "conj",
}


def for_ufunc(name: str, functions: Mapping[str, Function]) -> Function | None:
    """One of the library's `functions`, or else arithmetic that says the same."""
    own = _SPELLINGS.get(name) or ("a" + name[3:] if name.startswith("arc") else name)
    return functions.get(own) or _OPERATORS.get(name)
