"""Python's operators and NumPy's ufuncs, written down as a scenario's formulas."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from enum import IntEnum
from numbers import Complex, Real
from typing import TYPE_CHECKING, Any, NoReturn

from gumshoe import _native
from gumshoe._errors import InputError
from gumshoe._tables import is_list, plain
from gumshoe._ufuncs import for_ufunc

if TYPE_CHECKING:
    from gumshoe._model import Model

# A part that passes either gets a name. The text would otherwise double at each step of an
# iteration, or pass the 200 levels that a formula may nest.
_LONGEST_PART = 2000
_DEEPEST_PART = 80


class Binding(IntEnum):
    """How tightly a formula's last operator binds."""

    OR = 0
    AND = 1
    NOT = 2
    COMPARISON = 3
    SUM = 4
    PRODUCT = 5
    SIGN = 6
    POWER = 7
    ATOM = 8


def _operator(symbol: str, binding: Binding, reflected: bool = False) -> Callable[..., Quantity]:
    def method(self: Quantity, other: Any) -> Any:
        if not isinstance(plain(other), Quantity | Complex | Decimal):
            return NotImplemented
        if reflected and symbol == "+" and type(other) is int and other == 0:
            return self  # how sum() starts, and that 0 has no unit
        left, right = (quantity(other), self) if reflected else (self, quantity(other))
        if binding < Binding.NOT:
            _require_conditions(left, right)
        # No bracket is dropped that sets the order of rounding, or keeps comparisons from chaining.
        from_the_left = binding not in (Binding.COMPARISON, Binding.POWER)
        operands = [(left, binding + (not from_the_left)), (right, binding + 1)]
        template = "{}^{}" if binding == Binding.POWER else f"{{}} {symbol} {{}}"
        result = _combined(template, operands, binding)
        if symbol == "==":
            result._sides = (left, right)
        return result

    return method


class Quantity:
    """An input of a Model, or a formula of its inputs. It has no value until the model is run.

    It takes + - * / ** and abs(), gumshoe's functions and NumPy's ufuncs. A comparison gives a
    condition, for where() and Model.event(); conditions combine with & | and ~.
    """

    def __init__(
        self,
        formula: str,
        model: Model | None = None,
        binding: Binding = Binding.ATOM,
        depth: int = 0,
    ) -> None:
        self._formula = formula
        self._model = model
        self._binding = binding
        self._depth = depth
        self._is_condition = binding <= Binding.COMPARISON
        self._sides: tuple[Quantity, Quantity] | None = None  # of an equality

    def _take_name(self, name: str) -> None:
        self._formula, self._binding, self._depth = name, Binding.ATOM, 0

    def __str__(self) -> str:
        return self._formula

    def __repr__(self) -> str:
        return f"<gumshoe.Quantity {self._formula}>"

    __add__ = _operator("+", Binding.SUM)
    __radd__ = _operator("+", Binding.SUM, reflected=True)
    __sub__ = _operator("-", Binding.SUM)
    __rsub__ = _operator("-", Binding.SUM, reflected=True)
    __mul__ = _operator("*", Binding.PRODUCT)
    __rmul__ = _operator("*", Binding.PRODUCT, reflected=True)
    __truediv__ = _operator("/", Binding.PRODUCT)
    __rtruediv__ = _operator("/", Binding.PRODUCT, reflected=True)
    __pow__ = _operator("^", Binding.POWER)
    __rpow__ = _operator("^", Binding.POWER, reflected=True)
    __lt__ = _operator("<", Binding.COMPARISON)
    __le__ = _operator("<=", Binding.COMPARISON)
    __gt__ = _operator(">", Binding.COMPARISON)
    __ge__ = _operator(">=", Binding.COMPARISON)
    __eq__ = _operator("==", Binding.COMPARISON)  # type: ignore[assignment]
    __ne__ = _operator("!=", Binding.COMPARISON)  # type: ignore[assignment]
    __and__ = _operator("and", Binding.AND)
    __rand__ = _operator("and", Binding.AND, reflected=True)
    __or__ = _operator("or", Binding.OR)
    __ror__ = _operator("or", Binding.OR, reflected=True)
    __hash__ = object.__hash__

    def __neg__(self) -> Quantity:
        return _combined("-{}", [(self, Binding.POWER)], Binding.SIGN)

    def __pos__(self) -> Quantity:
        return self

    def __abs__(self) -> Quantity:
        return FUNCTIONS["abs"](self)

    def __invert__(self) -> Quantity:
        _require_conditions(self)
        return _combined("not {}", [(self, Binding.ATOM)], Binding.NOT)

    def __xor__(self, other: object) -> NoReturn:
        raise TypeError("in Python a power is written x**2, not x^2")

    __rxor__ = __xor__

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"'{self._formula[:60]}' differs from trial to trial, so Python's if, and, or, not, "
            "min and max cannot decide on it. Use gumshoe.where(condition, a, b), gumshoe.min or "
            "gumshoe.max, and write a < x < b as (a < x) & (x < b)"
        )

    def __float__(self) -> NoReturn:
        raise TypeError(
            f"'{self._formula[:60]}' has no value until the model is run. Use the functions of "
            "gumshoe or NumPy, such as gumshoe.sqrt, in place of those of math"
        )

    def __array_ufunc__(self, ufunc: Any, method: str, *arguments: Any, **keywords: Any) -> Any:
        import numpy as np

        if method != "__call__" or keywords:
            return NotImplemented
        function = for_ufunc(ufunc.__name__, FUNCTIONS)
        if function is None:
            raise TypeError(
                f"numpy.{ufunc.__name__} is no function of a model. These are: "
                + ", ".join(sorted(FUNCTIONS))
            )
        # As arrays of objects, or NumPy would hand them straight back to this method.
        arrays = [np.asarray(plain(argument), dtype=object) for argument in arguments]
        return np.frompyfunc(lambda *x: function(*map(quantity, x)), ufunc.nin, 1)(*arrays)

    def __getattr__(self, name: str) -> Any:
        """On an array of objects, a ufunc calls each one's method of its name."""
        function = None if name.startswith("_") else for_ufunc(name, FUNCTIONS)
        if function is None:
            raise AttributeError(
                f"a Quantity has no '{name}'. Its figures are in the result of gumshoe.run(model)"
            )
        if name in ("real", "imag"):
            return function(self)
        return lambda *others: function(self, *others)


def quantity(value: Any) -> Quantity:
    """A number as an exact quantity; a quantity as it is."""
    value = plain(value)
    if isinstance(value, Quantity):
        return value
    if isinstance(value, Complex) and not isinstance(value, Real):
        return _call("complex", [value.real, value.imag])
    if not isinstance(value, Real | Decimal):
        raise TypeError(f"a formula takes quantities and numbers, not {type(value).__name__}")
    if not math.isfinite(value):
        raise InputError(f"a number in a formula must be finite, not {value}")
    text = repr(float(value)).removesuffix(".0")
    constant = Quantity(text, binding=Binding.SIGN if text.startswith("-") else Binding.ATOM)
    constant._is_condition = isinstance(value, bool)
    return constant


def _require_conditions(*operands: Quantity) -> None:
    if not all(operand._is_condition for operand in operands):
        raise TypeError(
            "& | and ~ take conditions, and bind more tightly than < and >: write (x > 1) & (y < 2)"
        )


def _combined(
    template: str, operands: Sequence[tuple[Quantity, int]], binding: Binding
) -> Quantity:
    """Each operand comes with the least binding that needs no brackets."""
    models = {operand._model for operand, _ in operands} - {None}
    if len(models) > 1:
        raise InputError("a formula cannot mix the quantities of two models")
    texts = []
    depth = 0
    for operand, least in operands:
        large = len(operand._formula) > _LONGEST_PART or operand._depth > _DEEPEST_PART
        if large and operand._model is not None:
            operand._model._name_part(operand)
        bracketed = operand._binding < least
        texts.append(f"({operand._formula})" if bracketed else operand._formula)
        nests = binding in (Binding.NOT, Binding.SIGN, Binding.POWER, Binding.ATOM)
        depth = max(depth, operand._depth + bracketed + nests)
    return Quantity(template.format(*texts), next(iter(models), None), binding, depth)


def _call(name: str, arguments: Sequence[Any]) -> Quantity:
    template = f"{name}({', '.join(['{}'] * len(arguments))})"
    return _combined(template, [(quantity(x), Binding.OR) for x in arguments], Binding.ATOM)


def _function(name: str, count: int, or_more: bool, description: str) -> Callable[..., Quantity]:
    takes = f"{count}{' or more' if or_more else ''} argument{'s' if or_more or count > 1 else ''}"

    def function(*arguments: Any) -> Any:
        if or_more and len(arguments) == 1 and is_list(arguments[0]):
            arguments = tuple(arguments[0])
        if len(arguments) < count or (len(arguments) > count and not or_more):
            raise TypeError(f"{name}() takes {takes}, not {len(arguments)}")
        if hasattr(math, name) and all(isinstance(x, Real) for x in arguments):
            return getattr(math, name)(*arguments)  # so that u=a / gs.sqrt(3) is a number
        return _call(name, arguments)

    function.__name__ = function.__qualname__ = name
    function.__module__ = "gumshoe"
    function.__doc__ = f"A function of a Model's formulas, with {takes}: {description}."
    return function


FUNCTIONS = {name: _function(name, *facts) for name, facts in _native.functions().items()}


def where(condition: Any, if_true: Any, if_false: Any) -> Quantity:
    """`if_true` in the trials where the condition holds, and `if_false` in the others."""
    return FUNCTIONS["if"](condition, if_true, if_false)
