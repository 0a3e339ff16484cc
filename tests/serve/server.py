"""A `gumshoe serve` of the test's own, on a free port of the loopback address."""

import base64
import http.client
import json
import os
import re
import subprocess
import time
from pathlib import Path

PROGRAM = os.environ["GUMSHOE_PROGRAM"]
SOURCE = Path(os.environ["GUMSHOE_SOURCE"])


def job(scenario, files=None):
    encoded = {
        name: base64.b64encode(text.encode()).decode() for name, text in (files or {}).items()
    }
    return {"scenario": scenario, "files": encoded}


def figures(result):
    """All that must not differ between two runs."""
    return {key: value for key, value in result.items() if key != "run"}


def wait_for(condition, what=lambda: ""):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain: {what()}")
        time.sleep(0.02)
    return value


class Server:
    def __init__(self, *flags, folder=None, stderr=None):
        self.process = subprocess.Popen(
            [PROGRAM, "serve", "--port", "0", "--no-browser", *flags],
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
            cwd=folder,
        )
        self.line = self.process.stdout.readline()
        found = re.search(r"http://(127\.0\.0\.\d):(\d+)/\?token=(\w+)$", self.line)
        self.address, self.host, self.port, self.token = found[0], found[1], int(found[2]), found[3]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.process.terminate()
        self.rest_of_output, self.messages = self.process.communicate()

    def send(self, method, path, body=None, **headers):
        """Gives the connection, with the answer unread. A header of None is left out."""
        headers = {"Authorization": f"Bearer {self.token}"} | headers
        connection = http.client.HTTPConnection(self.host, self.port, timeout=120)
        connection.request(
            method,
            path,
            json.dumps(body) if isinstance(body, dict) else body,
            {name.replace("_", "-"): value for name, value in headers.items() if value is not None},
        )
        return connection

    def ask(self, method, path, body=None, **headers):
        with self.send(method, path, body, **headers).getresponse() as response:
            response.body = response.read()
        return response

    def call(self, name, body, **headers):
        response = self.ask("POST", f"/api/{name}", body, **headers)
        return response.status, json.loads(response.body)

    def jobs(self):
        """The processes that the server has started and not yet waited for."""
        children = []
        for status in Path("/proc").glob("[0-9]*/stat"):
            try:
                if int(status.read_text().rpartition(")")[2].split()[1]) == self.process.pid:
                    children.append(status.parent)
            except OSError:
                continue
        return children
