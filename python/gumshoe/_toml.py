"""A dict as the text of a scenario.

The libraries that write TOML put plain values before tables, which would reorder a model's names.
"""

import datetime
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping, Set
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from gumshoe._errors import InputError
from gumshoe._tables import is_frame, is_list, plain

NameOfFrame = Callable[[Any, str], str]
"""Takes a DataFrame and its key, and gives the name of a file that holds it."""


def toml_text(scenario: Mapping[str, Any], name_of_frame: NameOfFrame) -> str:
    """A key whose value is None is left out."""

    def entries(table: Mapping[Any, Any], path: str) -> Iterator[str]:
        for key, item in table.items():
            if item is not None:
                yield f"{_key(key)} = {value(item, f'{path}{key}')}"

    def value(item: Any, path: str) -> str:
        if is_frame(item):
            return _quoted(name_of_frame(item, path))
        if isinstance(item, Mapping):
            return "{ " + ", ".join(entries(item, path + ".")) + " }"
        if is_list(item) and not isinstance(item, Set):
            return "[" + ", ".join(value(x, f"{path}[{i}]") for i, x in enumerate(item)) + "]"
        return _single(plain(item), path)

    tables = {key: item for key, item in scenario.items() if isinstance(item, Mapping)}
    lines = list(entries({key: scenario[key] for key in scenario if key not in tables}, ""))
    for key, table in tables.items():
        lines += ["", f"[{_key(key)}]", *entries(table, f"{key}.")]
    return "\n".join(lines).lstrip() + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")


def _key(key: object) -> str:
    return str(key) if re.fullmatch(r"[\w-]+", str(key), re.ASCII) else _quoted(str(key))


def _single(item: Any, path: str) -> str:
    if isinstance(item, str | os.PathLike):
        return _quoted(os.fsdecode(item))
    if isinstance(item, bool):
        return str(item).lower()
    if isinstance(item, Integral):
        return str(int(item))
    if isinstance(item, Decimal) and item.is_finite():
        return str(item)  # with its trailing zeros, which a claim's tolerance counts
    if isinstance(item, Real | Decimal):
        return repr(float(item))
    if isinstance(item, datetime.date):
        return item.isoformat().removesuffix("T00:00:00")
    what = "a missing value" if item is None else f"a {type(item).__name__}"
    raise InputError(
        f"{path}: a scenario holds numbers, texts, dates, lists, dicts and DataFrames, not {what}",
        key=path,
    )
