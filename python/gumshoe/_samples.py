"""The trials of a result, by name."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import unquote

from gumshoe._errors import InputError
from gumshoe._job import Job
from gumshoe._memory import spare_bytes
from gumshoe._running import finished

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Column = TypeVar("Column")


def by_name(columns: Iterable[tuple[str, bool, Column]]) -> dict[str, Column]:
    """The outputs, then the inputs. An input that shares an output's name is "inputs/NAME"."""
    named: dict[str, Column] = {}
    for name, is_input, column in sorted(columns, key=lambda entry: entry[1]):
        named[f"inputs/{name}" if is_input and name in named else name] = column
    return named


class StoredSamples(Mapping[str, "NDArray[np.float64]"]):
    """Those in a samples file. Each is read when it is asked for."""

    def __init__(self, path: str, run: Mapping[str, Any]) -> None:
        self._path = os.path.abspath(path)
        self._run = run
        self._datasets: dict[str, str] | None = None

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        path = self._names()[name]
        with self._open() as file:
            if file[path].nbytes > spare_bytes():
                raise InputError(
                    f"{self._path}: '{name}' has {file[path].nbytes / 1e9:.3g} GB, too much for "
                    f"the memory. Read '{path}' in slices with h5py",
                    self._path,
                )
            trials: NDArray[np.float64] = file[path][:]
        return trials

    def __contains__(self, name: object) -> bool:
        return name in self._names()

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())

    def __repr__(self) -> str:
        return f"<samples in {self._path}>"

    def _names(self) -> dict[str, str]:
        if self._datasets is None:
            paths: list[str] = []
            with self._open() as file:
                file.visit(paths.append)
                self._datasets = by_name(
                    (unquote(name), group == "inputs", f"{group}/{name}")
                    for group, _, name in (path.partition("/") for path in paths)
                    if group in ("outputs", "inputs") and hasattr(file[f"{group}/{name}"], "shape")
                )
        return self._datasets

    @contextmanager
    def _open(self) -> Iterator[Any]:
        try:
            import h5py
        except ImportError as missing:
            missing.add_note("Reading the trials from a file needs h5py: pip install h5py")
            raise
        # HDF5 reads a missing part as NaN, but a report checks them all.
        job = Job("report", {"progress": False})
        job.add_samples(self._path)
        if json.loads(finished(job).report().json())["run"] != self._run:
            raise InputError(f"{self._path} has been replaced by another run", self._path)
        with h5py.File(self._path, "r") as file:
            yield file
