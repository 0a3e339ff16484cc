"""Measurement uncertainty by the GUM and by Monte Carlo, and key comparisons.

    import gumshoe as gs

    m = gs.Model()
    x = m.input("x", value=2, u=0.1)
    m.output("y", gs.sqrt(x) + 1)
    print(gs.run(m))

    gs.compare({"lab": ["A", "B"], "value": [1.0, 1.2], "u": [0.1, 0.2]}).tables["doe"]

Each verb of the gumshoe command is a function, and its flags are keywords. Every function of a
scenario's formulas is here under its name; `if` is `where`.
"""

from collections.abc import Callable
from keyword import iskeyword
from math import pi
from pathlib import Path

from gumshoe import _native
from gumshoe._errors import InputError, RunError, RunWarning
from gumshoe._model import Model
from gumshoe._progress import Progress
from gumshoe._quantity import FUNCTIONS as _FUNCTIONS
from gumshoe._quantity import Quantity, where
from gumshoe._result import Result
from gumshoe._verbs import check, compare, link, pack, report, run

__version__ = _native.version
__all__ = [
    "InputError",
    "Model",
    "Progress",
    "Quantity",
    "Result",
    "RunError",
    "RunWarning",
    "check",
    "compare",
    "examples",
    "link",
    "pack",
    "pi",
    "report",
    "run",
    "where",
]


def examples() -> Path:
    """The folder of the example scenarios: gs.examples() / "jcgm101-mass/scenario.toml"."""
    return Path(__file__).parent / "share/gumshoe/scenarios"


def __getattr__(name: str) -> Callable[..., Quantity]:
    if name not in _FUNCTIONS:
        raise AttributeError(f"module 'gumshoe' has no attribute '{name}'")
    return _FUNCTIONS[name]


def __dir__() -> list[str]:
    return [*globals(), *(name for name in _FUNCTIONS if not iskeyword(name))]


# Tracebacks and pickles then give the public names.
for _class in (InputError, Model, Progress, Quantity, Result, RunError, RunWarning):
    _class.__module__ = __name__
