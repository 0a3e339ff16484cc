"""Exceptions and warnings."""

from typing import Any


class _Placed(Exception):
    def __init__(self, message: str, file: str = "", line: int = 0, key: str = "") -> None:
        super().__init__(message)
        self.file = file or None
        self.line = line or None
        self.key = key or None


class InputError(_Placed, ValueError):
    """The input breaks a rule. `file`, `line` and `key` give the place, or are None."""


class KeywordError(InputError, TypeError):
    """An unknown keyword: bad input to gumshoe, and a TypeError by Python's custom."""


class RunError(RuntimeError):
    """The input was sound, but the run did not finish or a file could not be written."""

    result: Any = None
    """The Result, if all that failed was the writing of `json=`, `html=` or `csv=`."""


class RunWarning(_Placed, UserWarning):
    """Something that did not stop the run. `file`, `line` and `key` give the place, or are None."""
