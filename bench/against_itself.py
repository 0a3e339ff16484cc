"""How gumshoe scales, and what its options cost."""

import os
import shutil
import time

from bench import work
from bench.measure import BUILD, Bench, show, spread


def mass(bench: Bench, trials: float, *flags: object, ranks: int = 1, simd: str = "") -> float:
    launcher = f"mpirun --allow-run-as-root --oversubscribe --bind-to none -n {ranks}".split()
    before = launcher if ranks > 1 else []
    return bench.gumshoe(
        "run", work.MASS, "--trials", trials, *flags, before=before, simd=simd
    ).seconds


def cores(bench: Bench) -> None:
    print("cores: the mass model")
    one = ("--threads", 1)
    show("start to answer at 1e6 trials, ms", bench.repeated(lambda: 1e3 * mass(bench, 1e6)))
    threads = bench.repeated(lambda: mass(bench, 3e8, *one) / mass(bench, 3e8, "--threads", 2))
    show("2 threads against 1, at 3e8 trials", threads)
    if shutil.which("mpirun") and (BUILD / "libgumshoe_mpi.so").exists():
        ranks = bench.repeated(lambda: mass(bench, 2e9, *one) / mass(bench, 2e9, *one, ranks=2))
        show("2 ranks against 1, at 2e9 trials", ranks)
    for simd, trials in (("avx2", 1e8), ("scalar", 3e7)):
        show(f"ns a trial with {simd}", f"{1e9 * mass(bench, trials, simd=simd) / trials:.3g}")


def files(bench: Bench) -> None:
    print("files: the mass model")
    path = bench.folder / "written"

    def plain_write(size: int) -> float:
        piece = os.urandom(1 << 20)
        start = time.perf_counter()
        with path.open("wb", buffering=0) as file:
            for _ in range(size >> 20):
                file.write(piece)
            os.fsync(file.fileno())
        return time.perf_counter() - start

    def afresh(seconds: float) -> float:
        path.unlink()
        return seconds

    def samples() -> float:
        return afresh(plain_write(8 * 10**8)) / afresh(mass(bench, 1e8, "--samples", path))

    def saving(*command: object) -> float:
        """A whole run varies by more than its checkpoints cost, so this times a very short one."""
        short = (*command, "--trials", 8192)
        plain = bench.gumshoe(*short).seconds
        return 1e3 * (afresh(bench.gumshoe(*short, "--checkpoint", path).seconds) - plain)

    show("speed of --samples over a plain write, 800 MB", bench.repeated(samples))
    for name, command in (("mass", ("run", work.MASS)), ("all of K5", work.K5_COMMAND)):
        costs = [saving(*command) for _ in range(bench.repeats)]
        show(f"ms that --checkpoint adds, {name}", spread(costs))
        show("  per cent of the 60 s between two", spread([cost / 600 for cost in costs]))


def sizes(bench: Bench) -> None:
    print("sizes")
    for trials in (1e6, 1e7, 1e8, 1e9, 1e10):
        figure = bench.seconds_and_megabytes("run", work.MASS, "--trials", trials)
        show(f"the mass model, {trials:.0e} trials", figure)
    for nodes in (10**2, 10**3, 10**4, 10**5):
        scenario = bench.file("chain.toml", work.chain_scenario(nodes))
        figure = bench.seconds_and_megabytes("run", scenario, "--trials", 3e5)
        show(f"{nodes:.0e} nodes, 3e5 trials", figure)
    for variants in (100, 1000):
        sweep = f'[study]\nsweep."inputs.a.u" = {{ from = 0.01, to = 0.1, count = {variants} }}'
        scenario = bench.file("study.toml", work.TRANSCENDENTAL + sweep)
        figure = bench.seconds_and_megabytes("run", scenario, "--trials", 1e5)
        show(f"a study of {variants} variants, 1e5 trials each", figure)


def comparisons(bench: Bench) -> None:
    print("comparisons: both simulations")
    k5 = work.K5_COMMAND
    show("all of K5, 1e6 trials", bench.seconds_and_megabytes(*k5, "--trials", 1e6))
    show("all of K5, adaptive", bench.seconds_and_megabytes(*k5))
    table = bench.file("500.csv", work.proficiency_table(500))
    figure = bench.seconds_and_megabytes("compare", table, "--trials", 1e6)
    show("500 simulated laboratories, 1e6 trials", figure)
    for reference in ("bayes", "bayes-laplace"):
        for name, wanted in (("without", "false"), ("with", "true")):
            scenario = bench.file("bayes.toml", work.bayes_scenario(reference, wanted))
            figure = bench.seconds_and_megabytes("run", scenario)
            show(f"{reference}, 30 results, {name} the procedure", figure)
