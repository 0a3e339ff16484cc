"""The job library: python/native/module.cpp."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

version: str

class Report:
    @staticmethod
    def from_json(json: str, /) -> Report: ...
    def has_result(self) -> bool: ...
    def number(self, path: str, /) -> float | None: ...
    def json(self) -> str: ...
    def html(self) -> str: ...
    def text(self, full: bool, /) -> str: ...
    def tables(self) -> dict[str, tuple[list[str], list[list[float | str | None]]]]:
        """The header and the rows of each."""
    def warnings(self) -> list[tuple[str, str, int, str]]:
        """The text, file, line and key of each."""

class Task:
    def wait(self, seconds: float, /) -> bool: ...
    def stop(self) -> bool:
        """False if the job is still reading its input: it will then write no file."""
    def progress(self) -> tuple[str, int, int, float] | None: ...
    def report(self) -> Report: ...
    def unwritten(self) -> str: ...
    def take_trials(self) -> list[tuple[str, bool, NDArray[np.float64]]]:
        """For each column: its name, whether it is an input, and its trials."""

def start(
    verb: str,
    inputs: Sequence[str],
    options: Sequence[tuple[str, bytes]],
    memory: dict[str, bytes],
    keep: dict[str, object],
    /,
) -> Task: ...
def options(verb: str, /) -> list[tuple[str, bool, str, str]]:
    """For each: its name, whether it may be repeated, its placeholder and its help."""

def functions() -> dict[str, tuple[int, bool, str]]:
    """For each: the number of its arguments, whether it takes more, and its description."""
