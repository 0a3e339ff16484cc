"""Times whole commands, and prints ratios as medians with their spread."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.work import ROOT

BUILD = ROOT / "build"


@dataclass(frozen=True)
class Run:
    seconds: float
    result: Any


@dataclass(frozen=True)
class Bench:
    folder: Path
    repeats: int
    program: Path = BUILD / "gumshoe"
    simd: str = ""

    def file(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def gumshoe(self, *arguments: object, before: Sequence[str] = (), simd: str = "") -> Run:
        """The time runs from the start of the process to its end."""
        command = [*before, str(self.program), *map(str, arguments), "--json", "-"]
        environment = os.environ | {"GUMSHOE_SIMD": simd or self.simd}
        start = time.perf_counter()
        ended = subprocess.run(command, capture_output=True, env=environment, check=False)
        seconds = time.perf_counter() - start
        if ended.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{ended.stderr.decode()}")
        return Run(seconds, json.loads(ended.stdout))

    def seconds_and_megabytes(self, *arguments: object) -> str:
        # A child of this process would start with this one's peak memory as its own.
        peak = self.folder / "peak"
        run = self.gumshoe(*arguments, before=["/usr/bin/time", "-f", "%M", "-o", str(peak)])
        return f"{run.seconds:.3g} s, {int(peak.read_text()) / 1000:.0f} MB"

    def repeated(self, measure: Callable[[], float]) -> str:
        return spread([measure() for _ in range(self.repeats)])


def spread(values: Sequence[float]) -> str:
    return f"{statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def show(label: str, figure: str) -> None:
    print(f"  {label:<52}{figure}", flush=True)
