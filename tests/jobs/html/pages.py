"""Writes pages with the program, opens them in Chromium, and holds each to the same rules."""

import json
import os
import re
import subprocess
import tempfile
import unittest
import urllib.parse
import xml.etree.ElementTree as xml
from pathlib import Path

from browser import Browser

SCENARIOS = Path(os.environ["GUMSHOE_SOURCE"]) / "scenarios"
SVG = "{http://www.w3.org/2000/svg}"
ELEMENTS = {
    *("html", "head", "meta", "title", "style", "body", "nav", "div", "details", "summary"),
    *("h1", "h2", "h3", "p", "ul", "li", "dl", "dt", "dd", "a", "strong", "i", "sub", "wbr"),
    *("table", "thead", "tbody", "tr", "th", "td", "figure", "figcaption"),
    *("svg", "rect", "path", "circle", "text"),
}

# Labels that leave their figure or lie on one another. A box is taller than its letters.
MISPLACED_LABELS = """[...document.querySelectorAll('svg')].flatMap(svg => {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll('text')]
    .map(label => [label.textContent, label.getBoundingClientRect()]);
  const outside = a => a.left < frame.left - 1 || a.right > frame.right + 1
    || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  return labels
    .filter(([, a], i) => outside(a) || labels.slice(0, i).some(([, b]) => overlap(a, b)))
    .map(([text]) => text);
})"""


class Plot:
    """A figure as its link saves it."""

    def __init__(self, name, address):
        self.kind = re.fullmatch(r"figure-\d+-([A-Za-z-]+)\.svg", name)[1]
        self.source = urllib.parse.unquote(address.partition(",")[2])
        self.root = xml.fromstring(self.source)
        self.caption = self.root.find(SVG + "title").text
        self.labels = [label.text for label in self.root.iter(SVG + "text")]

    def paths(self, **attributes):
        return [
            [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+),([-\d.]+)", path.get("d"))]
            for path in self.root.iter(SVG + "path")
            if all(path.get(key.replace("_", "-")) == value for key, value in attributes.items())
        ]

    def circles(self):
        return list(self.root.iter(SVG + "circle"))

    def value(self, axis, pixel):
        """What a reader takes `pixel` to mean, going by the labels of the axis "x" or "y"."""
        anchor, baseline = ("middle", 0) if axis == "x" else ("end", 0.35 * 13)
        ticks = [
            (float(label.get(axis)) - baseline, float(label.text.replace("−", "-")))
            for label in self.root.iter(SVG + "text")
            if label.get("text-anchor") == anchor and re.fullmatch(r"−?[\d.]+", label.text)
        ]
        (first_at, first), (last_at, last) = ticks[0], ticks[-1]
        return first + (pixel - first_at) * (last - first) / (last_at - first_at)


class PageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def gumshoe(self, *arguments, status=0):
        command = [os.environ["GUMSHOE_PROGRAM"], *map(str, arguments)]
        ended = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(ended.returncode, status, ended.stderr)

    def open(self, *arguments, status=0):
        """Leaves the page's findings in self.findings, and its figures in self.plots."""
        self.page = self.folder / f"{self._testMethodName}.html"
        self.gumshoe(*arguments, "--html", self.page.name, "--json", "result.json", status=status)
        self.result = json.loads((self.folder / "result.json").read_text(encoding="utf-8"))
        self.browser.open(self.page)
        self.findings = "\n".join(self.each(".findings li", "textContent"))
        saved = zip(self.each("figure a", "download"), self.each("figure a", "href"), strict=True)
        self.plots = [Plot(name, address) for name, address in saved]
        self.assert_sound()

    def each(self, selector, field):
        script = f"[...document.querySelectorAll('{selector}')].map(each => each.{field})"
        return self.browser.evaluate(script)

    def plots_of(self, kind):
        return [plot for plot in self.plots if plot.kind == kind]

    def assert_sound(self):
        browser = self.browser
        for complaint in ("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"):
            self.assertEqual(browser.events(complaint), [])
        requests = [sent["request"]["url"] for sent in browser.events("Network.requestWillBeSent")]
        self.assertEqual(requests, [self.page.as_uri()])
        self.assertLessEqual(set(self.each("*", "localName")), ELEMENTS)
        chapters = self.each("h2", "textContent")
        self.assertEqual((chapters[0], chapters[-1]), ("Findings", "Record of the run"))
        stated = [f"{each['level']} {each['text']}" for each in self.result["findings"]]
        self.assertEqual(self.findings, "\n".join(stated))
        if self.plots:
            self.assertLess(self.each("svg", "getBoundingClientRect().top")[0], 800)
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 960)
        self.assertEqual(browser.evaluate(MISPLACED_LABELS), [])
        self.assertEqual(len(self.each("svg", "localName")), len(self.plots))
        source = self.page.read_text(encoding="utf-8")
        for plot in self.plots:
            self.assertIn(plot.source, source)
            self.assertNotRegex(plot.source, r"(?<![a-z])(nan|inf)(?![a-z])")
            self.assertLessEqual({e.tag.removeprefix(SVG) for e in plot.root.iter()}, ELEMENTS)
