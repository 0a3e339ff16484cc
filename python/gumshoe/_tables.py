"""DataFrames and dicts as the CSV text that the library's one reader takes."""

import csv
import datetime
import io
import re
import sys
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from gumshoe._errors import InputError

Rows = list[list[Any]]

_DECIMAL_COMMA = re.compile(r"\d,\d")
_MAY_BE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_HEADING_BY_PANDAS = re.compile(r"Unnamed: \d+(_level_\d+)?")


def is_frame(value: object) -> bool:
    """pandas is never imported for this: whoever has a DataFrame has imported it."""
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_list(value: object) -> bool:
    """A list, a tuple, an array or the like, as against one value or a dict."""
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | Mapping)
        and getattr(value, "ndim", 1) > 0
    )


def plain(value: Any) -> Any:
    """One value of NumPy's or pandas's as Python's own, with None for their missing values."""
    if type(value).__module__.partition(".")[0] not in ("numpy", "pandas"):
        return value
    if str(value) in ("<NA>", "NaT", "--") and not isinstance(value, str):
        return None
    kind = value.dtype.kind if getattr(value, "ndim", None) == 0 else None
    if kind == "M":
        return value.astype("datetime64[us]").item()
    if kind == "f":
        return float(str(value))  # a float32 means what it prints, 0.1 and not 0.10000000149
    return value.item() if kind else value


def rows_of(table: Any, name: str) -> Rows:
    """The header and the rows."""
    if is_frame(table):
        return _frame_rows(table)
    if isinstance(table, Mapping):
        return _column_rows(table, name)
    if fields := getattr(getattr(table, "dtype", None), "names", None):
        return _column_rows({field: table[field] for field in fields}, name)
    records: list[Any] = list(table) if is_list(table) else [None]
    if all(isinstance(row, Mapping) for row in records):
        header = list(dict.fromkeys(key for row in records for key in row))
        return [header, *([row.get(key) for key in header] for row in records)]
    raise TypeError(
        "a table is a path, an open file, a pandas DataFrame, a dict of columns or a list of "
        f"dicts, not {type(table).__name__}"
    )


def _frame_rows(frame: Any) -> Rows:
    index, headings = frame.index, frame.columns
    columns = [_cells(column) for _, column in frame.items()]
    header = [
        [None if _HEADING_BY_PANDAS.fullmatch(str(text)) else text for text in level]
        for level in map(headings.get_level_values, range(headings.nlevels))
    ]
    # An index of bare integers only counts the rows, unless it labels a matrix.
    if any(index.names) or index.dtype.kind not in "iu" or index.equals(headings):
        columns[:0] = [list(index.get_level_values(i)) for i in range(index.nlevels)]
        for row in header:
            row[:0] = index.names if row is header[0] else [None] * index.nlevels
    return [*header, *map(list, zip(*columns, strict=True))]


def _cells(column: Any) -> list[Any]:
    # tolist() would widen a float32, and to_numpy() turn integers with a gap into floats.
    return list(column.to_numpy() if column.dtype.kind == "f" else column.tolist())


def _column_rows(table: Mapping[Any, Any], name: str) -> Rows:
    columns: dict[Any, list[Any]] = {}
    labels = None
    for heading, column in table.items():
        if isinstance(column, Set):
            raise InputError(f"{name}: column '{heading}' is a set, which has no order", name)
        if hasattr(column, "items"):  # a Series, or a dict as DataFrame.to_dict() gives
            own = [label for label, _ in column.items()]
            if labels not in (None, own):
                raise InputError(
                    f"{name}: column '{heading}' has other row labels than those before it, or "
                    "has them in another order. Join the columns in a DataFrame",
                    name,
                )
            labels = own
            columns[heading] = (
                list(column.values()) if isinstance(column, Mapping) else _cells(column)
            )
        elif is_list(column):
            columns[heading] = list(column)
    length = max(map(len, columns.values()), default=1)
    for heading, column in columns.items():
        if len(column) != length:
            raise InputError(
                f"{name}: column '{heading}' has {len(column)} rows, but another has {length}", name
            )
    filled = [columns.get(heading, [table[heading]] * length) for heading in table]
    return [list(table), *map(list, zip(*filled, strict=True))]


def csv_bytes(rows: Rows, name: str, comma_stated: bool) -> bytes:
    """Row n of a table with one header row is line n + 1, as messages count."""
    cells = [[plain(cell) for cell in row] for row in rows]
    # Where the reader may settle on a decimal comma, it must not take the float 1.234 for 1234.
    guard = comma_stated or any(
        isinstance(cell, str) and _DECIMAL_COMMA.search(cell) for row in cells[1:] for cell in row
    )
    mark = "," if comma_stated else "."
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for line, row in enumerate(cells, start=1):
        writer.writerow(_cell_text(cell, mark, guard, name, line) for cell in row)
    return text.getvalue().encode()


def _cell_text(cell: Any, mark: str, guard: bool, name: str, line: int) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bytes):
        return cell.decode()
    if is_list(cell) or isinstance(cell, Mapping):
        raise InputError(f"{name}:{line}: a cell holds a {type(cell).__name__}", name, line)
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, datetime.datetime):
        if cell.tzinfo is not None:
            cell = cell.astimezone(datetime.UTC)
        return f"{cell:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")
    inexact = isinstance(cell, Real) and not isinstance(cell, Integral)
    # One gap turns a column of integers into floats, and the point 50 must not become "50.0".
    text = repr(float(cell)).removesuffix(".0") if inexact else str(cell)
    if guard and _MAY_BE_THOUSANDS.fullmatch(text):
        text += "e0"
    return text.replace(".", mark) if isinstance(cell, Real | Decimal) else text
