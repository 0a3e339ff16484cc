"""What a cluster and a large scenario bring: uneven ranks, packing, and growth with size."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from bench import work
from bench.measure import BUILD, Bench, show

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", "2"]


@contextmanager
def half_taken(core: int) -> Iterator[None]:
    """Another process takes half of that core's time."""
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as rival:
        try:
            os.sched_setaffinity(rival.pid, {core})
            yield
        finally:
            rival.kill()


def uneven(bench: Bench) -> None:
    print("uneven: two ranks, one at half speed, over the sum of their speeds alone")
    fast, slow = sorted(os.sched_getaffinity(0))[:2]
    pinned = f'exec taskset -c $((OMPI_COMM_WORLD_RANK ? {slow} : {fast})) "$@"'
    costs = '[study]\nsweep."run.trials" = { from = 1e6, to = 1e7, count = 91 }'
    study = bench.file("uneven.toml", work.TRANSCENDENTAL + costs)

    def efficiency(*command: object) -> float:
        def speed(*before: str) -> float:
            run = bench.gumshoe("run", *command, "--threads", 1, before=before)
            return 1 / float(run.result["run"]["seconds"])  # without the launcher's start

        with half_taken(slow):
            alone = sum(speed("taskset", "-c", str(core)) for core in (fast, slow))
            return speed(*MPIRUN, "bash", "-c", pinned, "rank") / alone

    show("the mass model", bench.repeated(lambda: efficiency(work.MASS, "--trials", 5e8)))
    show("a study whose variants differ tenfold", bench.repeated(lambda: efficiency(study)))


def packing(bench: Bench) -> None:
    print("packing: 800 MB of trials")
    samples, checkpoint = bench.folder / "set.h5", bench.folder / "set.checkpoint"

    def over_a_copy() -> float:
        checkpoint.unlink(missing_ok=True)
        kept = ("--samples", samples, "--checkpoint", checkpoint, "--keep-parts")
        bench.gumshoe("run", work.MASS, "--trials", 1e8, *kept)
        start = time.perf_counter()
        subprocess.run([BUILD / "gumshoe", "pack", samples], check=True, capture_output=True)
        packed = time.perf_counter()
        copy = [f"if={samples}", f"of={bench.folder / 'copy'}", "bs=1M", "conv=fsync"]
        subprocess.run(["dd", *copy], check=True, capture_output=True)
        return (time.perf_counter() - packed) / (packed - start)

    show("speed of 'gumshoe pack' over a plain copy", bench.repeated(over_a_copy))


def correlated_scenario(count: int) -> str:
    names = [f"x{i}" for i in range(count)]
    inputs = "".join(f"{name} = {{ value = 1.0, u = 0.1 }}\n" for name in names)
    return (
        f"[inputs]\n{inputs}[model]\ny = 'x0 * x{count - 1}'\n"
        f"[[correlations]]\ninputs = {names}\nr = 0.3\n"
    )


def growth(bench: Bench) -> None:
    print("growth")
    for count in (500, 1000, 2000, 4000):
        scenario = bench.file("correlated.toml", correlated_scenario(count))
        figure = bench.seconds_and_megabytes("run", scenario, "--trials", 100)
        show(f"setting up {count} correlated inputs", figure)
    for points in (5, 45):
        rows = [f"{p},L{i},{(i * 7 + p) % 5 / 10},0.3\n" for p in range(points) for i in range(20)]
        table = bench.file("points.csv", "point,lab,value,u\n" + "".join(rows))
        for name, flags in (("", ()), (", checkpoint", ("--checkpoint", f"{table}.{points}"))):
            figure = bench.seconds_and_megabytes("compare", table, "--trials", 2e4, *flags)
            show(f"{points} points of 20 simulated laboratories{name}", figure)
