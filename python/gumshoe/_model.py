"""A measurement model, written in Python and handed on as a scenario."""

import copy
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from gumshoe._errors import InputError
from gumshoe._quantity import Quantity, quantity
from gumshoe._tables import is_list
from gumshoe._toml import toml_text


class Model:
    """A measurement model, for run().

        m = gs.Model(title="Power")
        V = m.input("V", value=10, u=0.01, unit="V")
        R = m.input("R", value=100, distribution="rectangular", half_width=0.2)
        m.output("P", V**2 / R, unit="W")

    Keywords are a scenario's other top-level keys, such as `title`, `units`, `run` and `study`.
    """

    def __init__(self, **keys: Any) -> None:
        self._keys = _snapshot(keys)
        self._outputs: list[str] = []
        self._tables: dict[str, dict[str, Any]] = {
            key: {} for key in ("inputs", "fits", "model", "events")
        }
        self._lists: dict[str, list[Any]] = {"correlations": [], "simultaneous": []}
        for key in self._keys.keys() & {"outputs", *self._tables, *self._lists}:
            raise InputError(f"{key}: a Model gets these from its methods", key=key)

    def input(self, name: str, value: Any = None, **keys: Any) -> Quantity:
        """An input quantity. Keywords are those of a scenario's input: `u`, `U` with `k`, `dof`,
        `distribution`, `half_width`, `readings`, `unit` and so on."""
        self._add("inputs", name, _snapshot({"value": value, **keys}))
        return Quantity(name, self)

    def constant(self, name: str, value: float) -> Quantity:
        """An exact number with a name, which a study can sweep."""
        self._add("inputs", name, _snapshot(value))
        return Quantity(name, self)

    def fit(self, name: str, parameters: Sequence[str], **keys: Any) -> tuple[Quantity, ...]:
        """The parameters of a polynomial fit, the constant first. Keywords are those of a
        scenario's fit: `x`, `y`, `u_x`, `u_y` and so on."""
        self._add("fits", name, _snapshot({**keys, "parameters": parameters}))
        return tuple(Quantity(parameter, self) for parameter in parameters)

    def solve(
        self,
        name: str,
        equation: Callable[[Quantity], Quantity] | str,
        between: Sequence[float],
        **keys: Any,
    ) -> Quantity:
        """The root of an equation: m.solve("t", lambda t: R == R0 * (1 + A * t), (0, 100))."""
        unknown = Quantity(name, self)
        if not isinstance(equation, str):
            equality = quantity(equation(unknown))
            if equality._sides is None:
                raise TypeError("an equation is written with ==, as in lambda x: x**2 == a")
            equation = " = ".join(map(self._text, equality._sides))
        self._add("model", name, _snapshot({"solve": equation, "between": between, **keys}))
        return unknown

    def define(self, name: str, formula: Quantity | float | str, **keys: Any) -> Quantity:
        """Names an intermediate quantity, which is not reported. A text is a scenario's formula."""
        text = self._text(formula)
        self._add("model", name, _snapshot({"formula": text, **keys}))
        if not name.isidentifier() or name in ("and", "or", "not"):  # no formula can use the name
            return Quantity(f"({text})", self) if isinstance(formula, str) else quantity(formula)
        named = Quantity(name, self)
        named._is_condition = isinstance(formula, Quantity) and formula._is_condition
        return named

    def output(self, name: str, formula: Quantity | float | str, **keys: Any) -> Quantity:
        """An output quantity, with an optional `unit` and `description`. Formulas can use it."""
        if self._text(formula) == name and not keys and name not in self._outputs:
            named = Quantity(name, self)  # an input or a defined quantity, reported as it is
        else:
            named = self.define(name, formula, **keys)
        self._outputs.append(name)
        return named

    def event(self, name: str, condition: Quantity | str, **keys: Any) -> None:
        """A condition, such as y > 1.3, whose probability is reported."""
        self._add("events", name, _snapshot({"condition": self._text(condition), **keys}))

    def correlate(self, *inputs: Quantity | str, **keys: Any) -> None:
        """Correlates inputs: `r` for every pair of them, or a `matrix` in their order."""
        self._lists["correlations"].append(_snapshot({"inputs": self._names(inputs), **keys}))

    def simultaneous(self, *inputs: Quantity | str, **keys: Any) -> None:
        """Says that the readings of these inputs were taken together."""
        self._lists["simultaneous"].append(_snapshot({"inputs": self._names(inputs), **keys}))

    def scenario(self) -> dict[str, Any]:
        """The model as a dict in the shape of a scenario."""
        parts = {key: part for key, part in (self._lists | self._tables).items() if part}
        return copy.deepcopy({"outputs": self._outputs, **parts, **self._keys})

    def toml(self) -> str:
        """The model as a scenario's file, for the command. Messages count these lines."""
        return toml_text(self.scenario(), _refuse_frame)

    def __repr__(self) -> str:
        return f"<gumshoe.Model of {', '.join(self._outputs) or 'no output'}>"

    def _add(self, table: str, name: str, entry: Any) -> None:
        if not isinstance(name, str):
            raise TypeError(f"the first argument is a name, not {type(name).__name__}")
        rivals = [table] if table in ("fits", "events") else ["inputs", "model"]
        if any(name in self._tables[rival] for rival in rivals):
            raise InputError(f"'{name}' is already defined in this model", key=f"{table}.{name}")
        self._tables[table][name] = entry

    def _text(self, formula: Any) -> str:
        if isinstance(formula, str):
            return formula
        if quantity(formula)._model not in (None, self):
            raise InputError(f"'{str(formula)[:60]}' belongs to another model")
        return str(quantity(formula))

    def _names(self, inputs: tuple[Any, ...]) -> list[str]:
        listed = inputs[0] if len(inputs) == 1 and is_list(inputs[0]) else inputs
        for each in listed:
            if not isinstance(each, Quantity | str):
                raise TypeError(f"{each!r} is no input. A correlation is given as r=0.5")
        return [self._text(each) for each in listed]

    def _name_part(self, part: Quantity) -> None:
        name = f"_part{len(self._tables['model']) + 1}"
        self._add("model", name, str(part))
        part._take_name(name)


def _snapshot(value: Any) -> Any:
    """A copy, so that a list of readings that is changed later does not change the model."""
    if isinstance(value, Quantity):
        raise TypeError(f"'{str(value)[:60]}' is a quantity, where a number or a text is needed")
    if isinstance(value, dict):
        return {key: _snapshot(item) for key, item in value.items() if item is not None}
    return (
        [_snapshot(item) for item in value]
        if isinstance(value, Iterator | list | tuple)
        else copy.deepcopy(value)
    )


def _refuse_frame(_: Any, path: str) -> str:
    raise InputError(f"{path}: a scenario's file cannot hold a DataFrame", key=path)
