"""gumshoe and its peers in turn on the same work. A peer's start and compilation are not timed."""

import importlib
import math
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench import work
from bench.measure import BUILD, Bench, show, spread

Peer = Callable[[int], list[float]]
SIGMAS = 5
# gumshoe's, and a peer's.
TRIALS = {
    "mass": (10**8, 10**7),
    "gauge": (10**8, 4 * 10**6),
    "k8": (10**8, 2 * 10**6),
    "transcendental": (10**8, 10**7),
    "correlated": (10**7, 3 * 10**5),
    "k5": (3 * 10**7, 10**6),
}
MODULES = {
    "NumPy": "with_numpy",
    "Numba": "with_numba",
    "JAX": "with_jax",
    "OpenTURNS": "with_openturns",
}


def plain_loop(n: int) -> list[float]:
    return [float(x) for x in subprocess.check_output([BUILD / "plain_loop", str(n)]).split()]


def peers_for(name: str) -> dict[str, Peer]:
    peers: dict[str, Peer] = {"plain C++": plain_loop} if name == "mass" else {}
    for label, module in MODULES.items():
        try:
            peer = getattr(importlib.import_module(f"bench.peers.{module}"), name, None)
        except ImportError:
            show(label, "is not installed")
            continue
        if peer:
            peer(10_000)
            peers[label] = peer
    return peers


def figures(result: Any) -> list[tuple[float | None, float | None]]:
    """gumshoe's figures with their standard errors, in the order that the peers give theirs."""
    if "points" in result:
        procedure = result["points"][0]["procedure"]
        references = [(loop["u"], loop["u_se"]) for loop in procedure["references"]]
        return [*references, (procedure["p_any_exclusion"], procedure["p_any_exclusion_se"])]
    (output,) = result["outputs"].values()
    mc, se = output["mc"], output["mc"]["se"]
    ends = zip(mc["interval"], se["interval"], strict=True)
    return [(mc["mean"], se["mean"]), (mc["u"], se["u"]), *ends]


def check_agreement(label: str, result: Any, answer: list[float], peer_trials: int) -> None:
    widening = math.sqrt(1 + result["run"]["trials"] / peer_trials)
    for (ours, se), theirs in zip(figures(result), answer, strict=True):
        if ours is not None and se is not None and abs(ours - theirs) > SIGMAS * se * widening:
            raise SystemExit(f"{label} disagrees: {theirs} against {ours} ± {se * widening}")


def race(bench: Bench, name: str, scenario: Path, trials: int, peer_trials: int) -> None:
    print(f"{name}: {trials:.0e} trials, peers {peer_trials:.0e}")
    peers = peers_for(name)
    nanoseconds: list[float] = []
    ratios: dict[str, list[float]] = {label: [] for label in peers}
    for _ in range(bench.repeats):
        run = bench.gumshoe("run", scenario, "--trials", trials)
        nanoseconds.append(1e9 * run.seconds / trials)
        for label, peer in peers.items():
            count = peer_trials // 10 if label == "OpenTURNS" else peer_trials
            start = time.perf_counter()
            answer = peer(count)
            ratios[label].append(1e9 * (time.perf_counter() - start) / count / nanoseconds[-1])
            check_agreement(label, run.result, answer, count)
    show("ns a trial", spread(nanoseconds))
    for label, values in ratios.items():
        show(f"times as fast as {label}", spread(values))


def thermometer(bench: Bench) -> None:
    scenario = work.ROOT / "scenarios/jcgm102-resistance-thermometer/scenario.toml"
    race(bench, "thermometer", scenario, 10**8, 4 * 10**6)


def models(bench: Bench) -> None:
    for name, scenario in work.models(bench.file).items():
        race(bench, name, scenario, *TRIALS[name])
