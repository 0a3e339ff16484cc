"""What a call from Python costs, beyond the job itself."""

import os
import signal
import statistics
import subprocess
import sys
import threading
import time
import timeit
from typing import Any

from bench.measure import BUILD, Bench, show, spread
from bench.work import MASS, ROOT

CALLS = 200


def calls(bench: Bench) -> None:
    """In the Python that the module was built for."""
    python = BUILD / "python-env/bin/python"
    environment = os.environ | {"PYTHONPATH": str(BUILD / "python")}
    command = [str(python), "-B", "-m", __name__, str(bench.repeats)]
    subprocess.run(command, cwd=ROOT, env=environment, check=True)


def main(repeats: int) -> None:
    import gumshoe as gs
    import pandas as pd

    def overhead(verb: Any, source: Any, **keywords: Any) -> float:
        start = time.perf_counter()
        result = verb(source, trials=1000, **keywords)
        return 1e3 * (time.perf_counter() - start - float(result.json["run"]["seconds"]))

    def stopping() -> float:
        threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
        start = time.perf_counter()
        try:
            gs.run(MASS, trials=1e14, progress=False)
        except KeyboardInterrupt:
            return 1e3 * (time.perf_counter() - start - 1)
        raise SystemExit("the run was not interrupted")

    model = gs.Model()
    model.output("y", gs.sqrt(model.input("x", value=2, u=0.1)) + 1)
    frame = pd.DataFrame({"lab": list("ABCDEFGHIJ"), "value": 10.0, "u": 0.1})
    print("python: ms of a call, less the seconds that the job records for itself")
    for label, verb, source, keywords in (
        ("a scenario's file", gs.run, MASS, {}),
        ("a Model", gs.run, model, {}),
        ("a Model, with samples=True", gs.run, model, {"samples": True}),
        ("a DataFrame of 10 laboratories", gs.compare, frame, {}),
    ):
        rounds = [
            [overhead(verb, source, **keywords) for _ in range(CALLS)] for _ in range(repeats)
        ]
        show(label, spread([statistics.median(times) for times in rounds]))
    whole = timeit.repeat(lambda: gs.run(model, trials=1000), number=1, repeat=CALLS * repeats)
    show("ms of a whole call, a Model at 1000 trials", spread([1e3 * each for each in whole]))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    show("ms from Ctrl-C to KeyboardInterrupt", spread([stopping() for _ in range(repeats)]))


if __name__ == "__main__":
    main(int(sys.argv[1]))
