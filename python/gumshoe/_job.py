"""Python's arguments as the files and options of a job."""

import difflib
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from gumshoe import _native
from gumshoe._errors import InputError, KeywordError
from gumshoe._memory import spare_bytes
from gumshoe._model import Model
from gumshoe._tables import Rows, csv_bytes, is_frame, is_list, plain, rows_of
from gumshoe._toml import toml_text

# The module's own keywords. All others are the library's options.
WATCHING = {
    "progress": "True, False, or a function that takes a Progress. By default a long run shows a "
    "bar on a terminal and in a notebook",
    "full": "True makes str() of the result give the full tables",
    "json": "A file for the whole result",
    "html": "A file for the report",
    "csv": "A folder for the tables",
}
_FILES = ("samples", "checkpoint", "json", "html", "csv")  # False asks for none
_MORE_HELP = {
    "samples": ". A path writes an HDF5 file, and True keeps the trials in memory",
    "shard": ", as (I, N)",
}


@cache
def keywords_of(verb: str) -> dict[str, str]:
    """Each with its help."""
    options = {
        name.replace("-", "_"): text + _MORE_HELP.get(name, "")
        for name, _, _, text in _native.options(verb)
    }
    return options | WATCHING


@cache
def _repeatable(verb: str) -> frozenset[str]:
    return frozenset(name for name, repeats, _, _ in _native.options(verb) if repeats)


def _refuse(keyword: str, problem: str) -> InputError:
    return InputError(f"{keyword}: {problem}", key="--" + keyword.replace("_", "-"))


class Job:
    """What one call hands to the library."""

    def __init__(self, verb: str, keywords: Mapping[str, Any]) -> None:
        self.verb = verb
        self.inputs: list[str] = []
        self.options: list[tuple[str, str]] = []
        self.keep: dict[str, object] = {}
        self.samples_file: str | None = None
        self._files: dict[str, bytes] = {}
        self._tables: dict[str, Rows] = {}
        self._comma_stated = False
        known = keywords_of(verb)
        own = {}
        for keyword, value in keywords.items():
            if keyword not in known:
                near = difflib.get_close_matches(keyword, known, n=1)
                advice = f"Did you mean '{near[0]}'?" if near else f"See help(gumshoe.{verb})."
                raise KeywordError(f"{verb}() has no keyword '{keyword}'. {advice}", key=keyword)
            if value is None or (plain(value) is False and keyword in _FILES):
                continue
            if keyword in WATCHING:
                own[keyword] = plain(value)
            else:
                self._add_option(keyword, value)
        self.progress = own.pop("progress", None)
        self.full = bool(own.pop("full", False))
        if own and self.has("shard"):
            raise _refuse(min(own), "a shard has no results: give this keyword with merge=")
        self.keep |= {keyword: _path(value, keyword) for keyword, value in own.items()}

    def has(self, option: str) -> bool:
        return any(name == option for name, _ in self.options)

    def add_table(self, table: Any, role: str) -> None:
        self.inputs.append(self._file(table, role) or self._name_of_table(table, role))

    def add_samples(self, path: Any) -> None:
        self.samples_file = _path(path, "samples")
        self.inputs.append(self.samples_file)

    def add_scenario(self, scenario: Any, role: str) -> None:
        if isinstance(scenario, Model):
            scenario = scenario.scenario()
        if isinstance(scenario, Mapping):
            text = toml_text(scenario, self._name_of_table)
            self._comma_stated |= 'decimal = "comma"' in text
            self._files[f"<{role}>"] = text.encode()
            self.inputs.append(f"<{role}>")
        elif name := self._file(scenario, role):
            self.inputs.append(name)
        else:
            advice = ". For a table of results, use compare()" if is_frame(scenario) else ""
            raise TypeError(
                "a scenario is a path, an open file, a dict or a Model, not "
                f"{type(scenario).__name__}{advice}"
            )

    def start(self) -> _native.Task:
        tables = {
            name: csv_bytes(rows, name, self._comma_stated) for name, rows in self._tables.items()
        }
        options = [(name, text.encode(errors="surrogateescape")) for name, text in self.options]
        return _native.start(self.verb, self.inputs, options, self._files | tables, self.keep)

    def explain(self, error: InputError) -> None:
        """The library's messages speak of flags."""
        for flag in dict.fromkeys(re.findall(r"--[a-z][a-z-]*", str(error))):
            if (keyword := flag[2:].replace("-", "_")) in keywords_of(self.verb):
                error.add_note(f"In Python, {flag} is the keyword {keyword}=")

    def _file(self, source: Any, role: str) -> str | None:
        if isinstance(source, str | os.PathLike):
            return _path(source, role)
        if not callable(getattr(source, "read", None)):
            return None
        content = source.read()
        # The ending tells the reader a format that the bytes do not.
        name = f"<{role}>{os.path.splitext(str(getattr(source, 'name', '')))[1]}"
        self._files[name] = content.encode() if isinstance(content, str) else bytes(content)
        return name

    def _name_of_table(self, table: Any, role: str) -> str:
        name = "<" + re.sub(r"[/\\\x00-\x1f]", " ", role) + ">"
        while name in self._tables:
            name += "'"
        self._tables[name] = rows_of(table, name)
        return name

    def _add_option(self, keyword: str, value: Any) -> None:
        name = keyword.replace("_", "-")
        if keyword == "samples" and plain(value) is True:
            self.keep["most_sample_bytes"] = spare_bytes()
        elif keyword == "samples":
            value = self.samples_file = _path(value, keyword)
        elif keyword == "checkpoint":
            value = _path(value, keyword)
        elif keyword == "shard" and is_list(value):
            value = "/".join(map(str, value))
        if is_frame(value):
            self.options.append((name, self._name_of_table(value, keyword)))
            return
        texts = list(_items(keyword, value))
        if name not in _repeatable(self.verb) and (is_list(value) or isinstance(value, Mapping)):
            if bad := [text for text in texts if "," in text]:
                raise _refuse(keyword, f"'{bad[0]}' has a comma, so it needs a scenario")
            # An empty list of points would select them all if it were dropped, so it is refused.
            texts = [",".join(texts)] if texts or not name.endswith("leave-out") else []
        self._comma_stated |= (keyword, texts) == ("decimal", ["comma"])
        self.options += [(name, text) for text in texts]


def _items(keyword: str, value: Any) -> Iterator[str]:
    """As they would be typed after the flag."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from (f"{key}={text}" for text in _items(keyword, item))
    elif is_list(value):
        for item in value:
            yield from _items(keyword, item)
    elif isinstance(value := plain(value), bool):
        yield str(value).lower()
    else:
        yield _path(value, keyword) if isinstance(value, os.PathLike) else str(value)


def _path(value: Any, keyword: str) -> str:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{keyword} must be a path, not {type(value).__name__}")
    path = os.fsdecode(value)
    if not path or "\0" in path or "\n" in path:
        raise _refuse(keyword, f"{path[:40]!r} is not the name of a file")
    return os.path.expanduser(path)
