"""Shows how far a job has come."""

import math
import sys
import threading
import time
from typing import NamedTuple

_QUIET_SECONDS = 0.5
_CELLS = 24


class Progress(NamedTuple):
    """What the function given as `progress=` receives, about ten times a second."""

    name: str
    """Of the simulation, or "study", or the scenario under audit."""
    done: int
    """Trials, variants or scenarios."""
    total: int
    """It grows in an adaptive run."""
    seconds_left: float


def is_watched() -> bool:
    """On a terminal or in a notebook. Workers keep quiet, or their bars would mingle."""
    processes = sys.modules.get("multiprocessing")
    if threading.current_thread() is not threading.main_thread() or (
        processes is not None and processes.parent_process() is not None
    ):
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


class Bar:
    """One line on standard error, short enough never to wrap."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._line = ""

    def __call__(self, now: Progress) -> None:
        if time.monotonic() - self._start < _QUIET_SECONDS:
            return
        share = min(1.0, now.done / max(1, now.total))
        cells = ("#" * int(share * _CELLS)).ljust(_CELLS, ".")
        name = "".join(filter(str.isprintable, now.name))[:20]
        left = _time_left(now.seconds_left)
        self._write(f"{cells} {int(100 * share):3} % of {now.total:.3g}  {left}  {name}")

    def clear(self) -> None:
        if self._line:
            self._write("", end="\r")

    def _write(self, line: str, end: str = "") -> None:
        # A notebook knows the carriage return, but not the code that erases a line.
        print("\r" + line.ljust(len(self._line)), end=end, file=sys.stderr, flush=True)
        self._line = line


def _time_left(seconds: float) -> str:
    if not 0 <= seconds < math.inf:
        return ""
    if seconds < 100:
        return f"{math.ceil(seconds)} s left"
    return f"{seconds / 60:.0f} min left" if seconds < 6000 else f"{seconds / 3600:.1f} h left"
