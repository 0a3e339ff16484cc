"""What a user does to the page, in headless Chromium."""

import json
from pathlib import Path

from browser import Browser
from server import wait_for

KEYS = {"Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "ArrowRight": 39, "ArrowDown": 40}


def named(label):
    return f'[aria-label="{label}"]'


class User(Browser):
    def __init__(self, folder: Path):
        super().__init__(folder / "profile")
        self.downloads = folder / "downloads"
        self.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        self.resize(1366, 700)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **metrics)

    def visit(self, address):
        """As in a new tab."""
        self.evaluate("location.host && sessionStorage.clear()")
        self._events.clear()
        self._load("Page.navigate", url=address)

    def reload(self):
        self._load("Page.reload")

    def _load(self, method, **params):
        loads = len(self.events("Page.loadEventFired"))
        self.call(method, **params)
        while len(self.events("Page.loadEventFired")) == loads:
            self._receive()
        self.sees("#form h2")

    def on(self, selector, script):
        """Runs `script` with `it` as the first match, once there is one."""
        self.sees(selector)
        found = f"document.querySelector({json.dumps(selector)})"
        return self.evaluate(f"((it) => {{ {script} }})({found})")

    def texts(self, selector, part="textContent"):
        matches = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.evaluate(f"{matches}.map((it) => it.{part})")

    def sees(self, selector, words=""):
        wait_for(
            lambda: any(words in text for text in self.texts(selector)),
            lambda: (selector, words, self.texts("#status, .fault"), self.errors()),
        )

    def _press_on(self, finder):
        x, y = self.evaluate(f"""{{
            const it = {finder};
            it.scrollIntoView({{ block: "center" }});
            const box = it.getClientRects()[0];
            [box.x + box.width / 2, box.y + box.height / 2] }}""")
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def click(self, selector):
        self.sees(selector)
        self._press_on(f"document.querySelector({json.dumps(selector)})")

    def push(self, words):
        """The first button or fold in sight whose text starts so."""
        finder = f"""[...document.querySelectorAll("button, summary")].find((it) =>
            it.checkVisibility() && it.textContent.startsWith({json.dumps(words)}))"""
        wait_for(lambda: self.evaluate(f"Boolean({finder})"), lambda: words)
        self._press_on(finder)

    def press(self, *keys):
        for key in keys:
            text = {"Enter": "\r", " ": " "}.get(key, "")
            pressed = {"key": key, "windowsVirtualKeyCode": KEYS[key]}
            self.call("Input.dispatchKeyEvent", type="keyDown", text=text, **pressed)
            self.call("Input.dispatchKeyEvent", type="keyUp", **pressed)

    def tab_to(self, selector):
        for _ in range(80):
            if self.evaluate(f"document.activeElement.matches({json.dumps(selector)})"):
                return
            self.press("Tab")
        raise AssertionError(f"the keyboard does not reach {selector}")

    def write(self, selector, text):
        self.on(selector, "it.focus(); it.select()")
        self.call("Input.insertText", text=text)

    def paste(self, selector, text):
        """Through the clipboard, in place of what the field holds."""
        copy = f"""document.addEventListener("copy", (event) => {{
            event.clipboardData.setData("text/plain", {json.dumps(text)});
            event.preventDefault();
        }}, {{ once: true }})"""
        self.on(selector, f"it.focus(); it.select(); {copy}")
        for command in ("copy", "paste"):
            self.call("Input.dispatchKeyEvent", type="keyDown", commands=[command])

    def choose(self, selector, value):
        change = 'it.dispatchEvent(new Event("change"))'
        assert self.on(selector, f"it.value = {json.dumps(value)}; {change}; return it.value")

    def drop(self, selector, *paths):
        middle = "const box = it.getBoundingClientRect(); return [box.x + 20, box.y + 10]"
        x, y = self.on(selector, f"it.scrollIntoView(); {middle}")
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=x, y=y, data=data)

    def download(self, label, name):
        self.sees("#status", "Evaluated.")
        path = self.downloads / name
        path.unlink(missing_ok=True)
        self.click(f"#downloads button[title]:nth-of-type({self._position(label)})")
        wait_for(lambda: self.evaluate("1") and path.exists() and path.stat().st_size)
        return path

    def _position(self, label):
        return self.texts("#downloads button").index(label) + 1

    def result(self):
        return json.loads(self.download("JSON", "result.json").read_text())

    def errors(self):
        """All that the console would show."""
        return (
            [event["entry"] for event in self.events("Log.entryAdded")]
            + self.events("Runtime.exceptionThrown")
            + self.events("Runtime.consoleAPICalled")
        )

    def overflowing(self):
        """The parts of the page that would have to be scrolled sideways."""
        return self.evaluate("""[...document.querySelectorAll("html, #input, #output")]
            .filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.id || it.tagName)""")
