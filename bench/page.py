"""How long the page's server takes to answer a change in a comparison of 20 laboratories."""

import http.client
import json
import random
import subprocess
import time
from collections.abc import Generator
from contextlib import closing
from typing import Any
from urllib.parse import urlsplit

from bench.measure import Bench, show, spread


def lines_of(address: str, call: str, request: object) -> Generator[Any, None, None]:
    url = urlsplit(address)
    connection = http.client.HTTPConnection(url.netloc)
    headers = {"Authorization": "Bearer " + url.query.removeprefix("token=")}
    connection.request("POST", f"/api/{call}", json.dumps(request), headers)
    with closing(connection), connection.getresponse() as response:
        yield from map(json.loads, response)


def simulated_rows() -> str:
    draw = random.Random(1)
    widths = [draw.uniform(0.5, 1.5) for _ in range(20)]
    return ", ".join(
        f'{{ lab = "L{n}", value = {draw.gauss(0, 1.5 * u):.3f}, u = {u:.3f} }}'
        for n, u in enumerate(widths)
    )


def one_reference(bench: Bench, address: str, name: str) -> None:
    scenario = f'[comparison]\nreference = "{name}"\nresults = [{simulated_rows()}]\n'
    firsts = []
    for _ in range(bench.repeats):
        start = time.perf_counter()
        with closing(lines_of(address, "evaluate", {"scenario": scenario})) as lines:
            error = next(lines).get("error")
            firsts.append(1e3 * (time.perf_counter() - start))
        if error:
            show(name, error["message"])
            return
        time.sleep(0.3)  # for the server to end the run that was left
    show(name, spread(firsts))


def answers(bench: Bench) -> None:
    print("page: ms to the first report")
    command = [str(bench.program), "serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = server.stdout.readline().split()[-1]
            for reference in next(lines_of(address, "catalogue", {}))["references"]:
                one_reference(bench, address, reference["name"])
        finally:
            server.terminate()
