"""The result of a job, in every form."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from gumshoe import _native
from gumshoe._errors import RunError, RunWarning

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Result:
    """What run(), compare(), link(), check() and report() give.

    str() is the command's text, and a notebook shows the report. It can be pickled.
    """

    def __init__(
        self,
        report: _native.Report | None,
        samples: Mapping[str, NDArray[np.float64]] | None,
        full: bool,
    ) -> None:
        self._held = report
        self._samples = samples
        self._full = full
        self.warnings: list[RunWarning] = (
            [RunWarning(*w) for w in report.warnings()] if report else []
        )
        """Those that went through the `warnings` module, each with its place."""

    @property
    def _report(self) -> _native.Report:
        if self._held is None:
            raise RunError("a shard has no figures: join the checkpoints of all with merge=")
        return self._held

    @cached_property
    def json(self) -> dict[str, Any]:
        """The whole result, as --json writes it."""
        document: dict[str, Any] = json.loads(self._report.json())
        return document

    @property
    def findings(self) -> list[dict[str, Any]]:
        """The conclusions, the most serious first: each has `level`, `code` and `text`."""
        return list(self.json["findings"])

    @cached_property
    def tables(self) -> dict[str, Any]:
        """Each table of --csv, as a DataFrame; without pandas, as a dict of NumPy arrays.

        A figure that does not exist is NaN, and so are infinite degrees of freedom.
        """
        return {name: _table(*table) for name, table in self._report.tables().items()}

    @property
    def samples(self) -> Mapping[str, NDArray[np.float64]]:
        """The trials of each output, of a job with `samples=`, or of a report.

        A comparison or a link has several simulations, so its names are "SIMULATION/NAME".
        """
        if self._samples is None:
            raise AttributeError("the trials were not kept: give samples=True")
        if self.json["kind"] == "study":
            raise AttributeError('a study keeps no trials: its figures are in tables["study"]')
        return self._samples

    def number(self, path: str) -> float | None:
        """A figure by its path, as a claim writes it: "points[0].labs[PTB].doe.d"."""
        return self._report.number(path)

    def text(self, full: bool | None = None) -> str:
        """As the command prints it, with or without --full."""
        return self._report.text(self._full if full is None else bool(full))

    def html(self) -> str:
        """The report, as one page that needs no other file."""
        return self._report.html()

    def __str__(self) -> str:
        return self.text() if self._held else repr(self)

    def __repr__(self) -> str:
        if self._held is None:
            return "<gumshoe.Result of a shard>"
        codes = dict.fromkeys(f"{found['level']}: {found['code']}" for found in self.findings)
        return f"<gumshoe.Result of a {'; '.join([self.json['kind'], *codes])}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str | None:
        if self._held is None:
            return None
        # In a frame, so that the styles of the report and of the notebook keep apart.
        page = self.html().replace("href='#", "href='about:srcdoc#")
        page = page.replace("&", "&amp;").replace('"', "&quot;")
        fit = (
            "const page = this.contentDocument.documentElement; new ResizeObserver(() => "
            "{ if (page.offsetHeight) this.style.height = page.offsetHeight + 'px' }).observe(page)"
        )
        style = "width: 100%; height: 40em; border: 0"
        return f'<iframe title="Report" style="{style}" onload="{fit}" srcdoc="{page}"></iframe>'

    def __getstate__(self) -> dict[str, Any]:
        return {
            "json": self._held and self._held.json(),
            "samples": self._samples,
            "full": self._full,
            "warnings": self.warnings,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._held = _native.Report.from_json(state["json"]) if state["json"] else None
        self._samples = state["samples"]
        self._full = state["full"]
        self.warnings = state["warnings"]


def _table(header: list[str], rows: list[list[float | str | None]]) -> Any:
    import numpy as np

    columns = [
        np.array(cells, dtype=object if any(isinstance(x, str) for x in cells) else float)
        for cells in ([row[i] for row in rows] for i in range(len(header)))
    ]
    try:
        import pandas as pd
    except ImportError:
        pd = None
    # A matrix has a column for each laboratory, which may bear the name of an earlier column.
    if pd is not None:
        return pd.DataFrame(dict(enumerate(columns))).set_axis(header, axis="columns")
    table: dict[str, Any] = {}
    for heading, column in zip(header, columns, strict=True):
        while heading in table:
            heading += "'"
        table[heading] = column
    return table
