"""This build and another in turn on the same work."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bench import work
from bench.measure import Bench, show, spread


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
    scenarios = {
        "mass": (work.MASS, 1e8),
        "gauge": (work.GAUGE, 4e7),
        "k8": (bench.file("k8.toml", work.k8_scenario()), 2e7),
        "transcendental": (bench.file("t.toml", work.TRANSCENDENTAL), 4e7),
        "correlated": (bench.file("c.toml", work.correlated_scenario()), 1e6),
        "k5 procedure": (bench.file("k5.toml", work.K5_PROCEDURE), 1e7),
    }
    for name, (scenario, trials) in scenarios.items():
        race(bench, other, name, ("run", scenario, "--trials", trials))
    race(bench, other, "all of K5, adaptive", work.K5_COMMAND)
    for reference, rule, trials in work.STUDIES:
        scenario = bench.file("study.toml", work.procedure_study(reference, rule))
        race(bench, other, f"study: {reference}, {rule}", ("run", scenario, "--trials", trials))
