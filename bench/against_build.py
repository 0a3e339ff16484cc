"""This build and another in turn on the same work."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bench import work
from bench.measure import Bench, show, spread

TRIALS = {"mass": 1e8, "gauge": 4e7, "k8": 2e7, "transcendental": 4e7, "correlated": 1e6, "k5": 1e7}


def race(bench: Bench, other: Path, name: str, command: Sequence[object]) -> None:
    rival = replace(bench, program=other)
    rounds = [
        (bench.gumshoe(*command).seconds, rival.gumshoe(*command).seconds)
        for _ in range(bench.repeats)
    ]
    ratio = spread([theirs / ours for ours, theirs in rounds])
    show(name, f"{ratio}; {spread([ours for ours, _ in rounds])} s")


def builds(bench: Bench, other: Path) -> None:
    print(f"times as fast as {other}; this build's time")
    for name, scenario in work.models(bench.file).items():
        race(bench, other, name, ("run", scenario, "--trials", TRIALS[name]))
    race(bench, other, "all of K5, adaptive", work.K5_COMMAND)
    for reference, rule, trials in work.STUDIES:
        scenario = bench.file("study.toml", work.procedure_study(reference, rule))
        race(bench, other, f"study: {reference}, {rule}", ("run", scenario, "--trials", trials))
