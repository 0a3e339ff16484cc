"""Headless Chromium, through the DevTools protocol on a pair of pipes. No host name resolves."""

import fcntl
import json
import os
import subprocess
from pathlib import Path


class Browser:
    def __init__(self, profile: Path):
        commands, self._commands = os.pipe()
        self._replies, replies = os.pipe()
        # Chromium reads from descriptor 3 and writes to 4, so these must be out of their way.
        far = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (commands, replies)]
        self._process = subprocess.Popen(
            ["bash", "-c", f'exec chromium "$@" 3<&{far[0]} 4>&{far[1]}', "chromium"]
            + ["--headless", "--remote-debugging-pipe", f"--user-data-dir={profile}"]
            + ["--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run"]
            + ["--disable-background-networking"]
            + ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            pass_fds=far,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        for end in (commands, replies, *far):
            os.close(end)
        self._buffer = b""
        self._calls = 0
        self._session = {}
        self._events = []
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Network", "Log", "Runtime"):
            self.call(f"{domain}.enable")
        self.call(
            "Emulation.setDeviceMetricsOverride",
            width=960,
            height=800,
            deviceScaleFactor=1,
            mobile=False,
        )

    def close(self):
        os.close(self._commands)  # Chromium ends with its pipe
        self._process.wait()
        os.close(self._replies)

    def _receive(self):
        while b"\0" not in self._buffer:
            more = os.read(self._replies, 1 << 20)
            if not more:
                raise RuntimeError("Chromium ended")
            self._buffer += more
        text, _, self._buffer = self._buffer.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self._events.append(message)
        return message

    def call(self, method, **params):
        self._calls += 1
        message = {"id": self._calls, "method": method, "params": params, **self._session}
        os.write(self._commands, json.dumps(message).encode() + b"\0")
        while (reply := self._receive()).get("id") != self._calls:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def events(self, method):
        return [event["params"] for event in self._events if event["method"] == method]

    def open(self, path: Path):
        """Forgets the events of the page before."""
        self._events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.events("Page.loadEventFired"):
            self._receive()

    def evaluate(self, script):
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["exceptionDetails"])
        return reply["result"].get("value")
