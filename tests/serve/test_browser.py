"""The page, from pasting to downloading, in headless Chromium."""

import csv
import io
import json
import math
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

from server import PROGRAM, Server, figures, wait_for
from user import User, named

# The weights are 4 : 1 : 4 : 1, so the weighted mean is 10.4, with u = 1 / sqrt(10).
CELLS = "Laboratory\tValue\tu\nNorth\t10\t0.5\nEast\t12\t1\nSouth\t10.5\t0.5\nWest\t10\t1\n"
RESULTS = named("Cells of results")
# No progress is told of before its end, which no test lives to see.
ENDLESS = """[inputs]\na = { value = 1, u = 3 }\n[model]\ny = "a * a"
[study.sweep]\n"run.trials" = [1e14]\n"""


def key(name):
    return f'[data-key="{name}"]'


def reference(result):
    first = result["points"][0]["references"][0]
    return first["value"], first["u"]


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.folder = Path(cls.enterClassContext(scratch))
        cls.server = cls.enterClassContext(Server())
        cls.user = User(cls.folder)
        cls.addClassCleanup(cls.user.close)

    def setUp(self):
        self.user.visit(self.server.address)

    def tearDown(self):
        self.assertEqual(self.user.errors(), [])
        own = f"http://127.0.0.1:{self.server.port}/"
        for sent in self.user.events("Network.requestWillBeSent"):
            self.assertTrue(sent["request"]["url"].startswith((own, "data:", f"blob:{own}")), sent)
        self.assertEqual(self.user.overflowing(), [])

    def assert_close(self, given, expected):
        for one, other in zip(given, expected, strict=True):
            self.assertAlmostEqual(one, other, 11)

    def few_trials(self):
        self.user.push("Title and simulation")
        self.user.write(key("trials"), "2000")

    def downloads(self, table):
        """Takes all four, and gives the result and the rows of one table."""
        result = self.user.result()
        with tempfile.TemporaryDirectory() as folder:
            with zipfile.ZipFile(self.user.download("Scenario", "scenario.zip")) as archive:
                archive.extractall(folder)
            command = [PROGRAM, "run", "scenario.toml", "--json", "-"]
            again = subprocess.run(command, cwd=folder, capture_output=True, check=True)
        self.assertEqual(figures(result), figures(json.loads(again.stdout)))
        report = self.user.download("Report", "report.html").read_text()
        self.assertRegex(report, r"(?is)^<!doctype html>.*<svg")
        with zipfile.ZipFile(self.user.download("Tables", "tables.zip")) as archive:
            text = archive.read(f"{table}.csv").decode("utf-8-sig")
        return result, list(csv.DictReader(io.StringIO(text)))

    def test_a_comparison(self):
        user = self.user
        user.paste(RESULTS, CELLS)
        user.sees(".table-input summary", "4 laboratories")
        self.assert_close(reference(user.result()), (10.4, math.sqrt(0.1)))
        user.sees("#report", "10.40")
        user.sees("#report svg")
        self.few_trials()
        user.click(".ticks [value=East]")
        result, rows = self.downloads("doe")
        self.assert_close(reference(result), (92 / 9, 1 / 3))
        self.assertEqual([row["lab"] for row in rows], ["North", "East", "South", "West"])
        user.choose(key("reference"), "given")
        user.write(key("value"), "11")
        user.write(key("u"), "0.25")
        self.assert_close(reference(user.result()), (11, 0.25))
        user.choose(key("reference"), "mean")
        self.assertAlmostEqual(reference(user.result())[0], 30.5 / 3, 11)

        user.reload()
        self.assertEqual(user.texts(RESULTS, "value"), [CELLS])
        self.assertAlmostEqual(reference(user.result())[0], 30.5 / 3, 11)

    def test_cells_are_marked_and_roles_are_chosen(self):
        user = self.user
        cells = "Lab\tValue\tu\tLater\nA\t1\t1\t5\nB\t2.O\t1\t6\nC\t6\t1\t10\n"
        user.paste(RESULTS, cells)
        user.sees(".cells .refused")
        self.assertEqual(user.texts(".cells .refused"), ["2.O"])
        user.sees("#message .fault", "“Rows to skip”")
        user.write(key("skip_rows"), "3")
        user.sees(".table-input summary", "2 laboratories")
        user.paste(RESULTS, cells.replace("2.O", "2"))
        user.sees(".cells .doubtful", "Later")
        self.assertEqual(user.texts(".cells select", "value"), ["lab", "value", "u", ""])
        self.few_trials()
        self.assertAlmostEqual(reference(user.result())[0], 3, 11)
        user.choose(named("Role of column 2"), "ignore")
        user.choose(named("Role of column 4"), "value")
        self.assertAlmostEqual(reference(self.downloads("doe")[0])[0], 7, 11)
        self.assertEqual(user.texts(".cells .doubtful"), [])
        # The roles were chosen for those headings, and for no others.
        user.paste(RESULTS, CELLS)
        self.assertAlmostEqual(reference(user.result())[0], 10.4, 11)

    def test_a_link(self):
        user = self.user
        user.push("Link")
        user.paste(named("Cells of cipm"), CELLS)
        user.sees(".table-input summary", "4 laboratories")
        path = self.folder / "regional.csv"
        path.write_text("lab,value,u\nNorth,4,0.5\nSouth,4.9,0.5\nHill,6,1\n")
        user.drop(named("Cells of regional"), path)
        user.sees(".link .ticks", "NorthSouth")
        user.write(f".link {key('lab_correlation')}", "0.8")
        self.few_trials()
        user.click(".link .ticks [value=South]")
        result, _ = self.downloads("doe")
        # Through North alone: 6 - 4 from Hill to North, and 10 - 10.4 from there to the KCRV.
        hill = next(lab for lab in result["points"][0]["labs"] if lab["lab"] == "Hill")
        self.assertAlmostEqual(hill["linked_doe"]["d"], 1.6, 11)

    def test_two_regions_are_linked_to_published_degrees_of_equivalence(self):
        user = self.user
        user.push("Link")
        user.push("Add a regional")
        user.choose(key("published"), "published")
        user.write(key("reference_u"), "0.3")
        user.paste(named("Cells of cipm"), "Lab\tOffset\tu\nNorth\t-0.4\t0.4\nEast\t1\t1\n")
        user.choose(named("Role of column 2"), "d")
        user.paste(named("Cells of regional"), "lab,value,u\nNorth,4,0.5\nHill,6,1\n")
        user.paste(named("Cells of regional-2"), "lab,value,u\nEast,7,1\nCoast,4,1\n")
        user.sees(".link .ticks", "NorthEast")
        user.write(f".link {key('lab_correlation')}", "0.8")
        self.few_trials()
        table = user.result()["points"][0]["equivalence"]["labs"]
        d = {row["lab"]: row["d"] for row in table}
        self.assert_close((d["Hill"], d["Coast"]), (6 - 4 - 0.4, 4 - 7 + 1))

    def test_a_model(self):
        user = self.user
        user.push("Model")
        user.paste(named("name of input 1"), "a\t2\t0.3\nb\t5\t1\n")
        user.choose(named("distribution of input 2"), "rectangular")
        user.choose(named("form of input 2"), "value,half_width")
        user.write(named("half-width of input 2"), "1.5")
        user.sees(".entry:nth-child(2) .sketch:has(svg)", "u = 0.87")
        self.few_trials()
        user.paste(named("formula of formula 1"), "y = a * c")
        user.sees(".formulas .fault", "'c'")
        user.push("Go to its place")
        self.assertEqual(user.texts(":focus[aria-invalid]", "value"), ["a * c"])
        self.assertEqual(user.texts(":focus", "selectionStart"), [4])
        user.write(named("formula of formula 1"), "a * b")
        user.write(named("u of input 1"), "-0.3")
        user.sees(".inputs .entry:first-child .fault", "-0.3")
        user.write(named("u of input 1"), "0.3")
        result, rows = self.downloads("budget")
        gum = result["outputs"]["y"]["gum"]
        self.assert_close((gum["value"], gum["u"]), (10, math.sqrt(1.5**2 + 4 * 0.75)))
        self.assertEqual({row["input"] for row in rows}, {"a", "b"})
        wait_for(lambda: not user.texts(".fault, [aria-invalid]"))

    def test_units_are_converted(self):
        user = self.user
        user.push("Model")
        user.paste(named("name of input 1"), "V\t2\t30 mV\tV\nI\t5\t1\tmA\n")
        user.choose(named("distribution of input 2"), "constant")
        user.choose(key("units"), "convert")
        user.paste(named("formula of formula 1"), "P = V * I")
        user.write(named("unit of formula 1"), "µW")
        gum = user.result()["outputs"]["P"]["gum"]
        self.assert_close((gum["value"] / 10_000, gum["u"] / 150), (1, 1))

    def test_the_keyboard_alone(self):
        user = self.user
        user.tab_to("#examples summary")
        user.press("Enter", "Tab", "Enter")
        user.sees("#report h1", "PCB 28")
        user.tab_to(".ticks input")
        user.press(" ")
        user.sees("#status", "Evaluated.")
        user.tab_to("#downloads button")
        labs = user.result()["points"][0]["labs"]
        self.assertEqual([lab["included"] for lab in labs], [False] + [True] * 5)
        user.tab_to("[role=tab]")
        user.press("ArrowRight")
        user.sees("#form h2", "CIPM")

    def test_a_long_run_is_cancelled_or_replaced(self):
        user = self.user
        user.push("Scenario")
        user.paste(named("The scenario"), ENDLESS)
        wait_for(self.server.jobs)
        user.sees("#progress:not([hidden])")
        user.push("Cancel")
        user.sees("#status", "Cancelled")
        wait_for(lambda: not self.server.jobs())
        self.assertEqual(set(user.texts("#downloads button", "disabled")), {True})
        user.push("Evaluate")
        wait_for(self.server.jobs)
        user.paste(
            named("The scenario"),
            ENDLESS.replace("study.sweep", "run").replace('"run.trials" = [1e14]', "trials = 1000"),
        )
        self.assertEqual(user.result()["outputs"]["y"]["gum"]["u"], 6)
        wait_for(lambda: not self.server.jobs())

    def test_a_shipped_example_and_the_way_back(self):
        user = self.user
        user.push("Scenario")
        user.write(named("The scenario"), "# mine")
        user.push("Examples")
        user.click("#examples section:nth-child(2) button")
        user.sees("#report h1")
        user.push("Bring it back")
        self.assertEqual(user.texts(named("The scenario"), "value"), ["# mine"])

    def test_text_stays_text(self):
        user = self.user
        name = '<i id=x>A</i> & "B" \\'
        user.paste(RESULTS, CELLS.replace("East", name))
        user.sees(".ticks", name)
        self.few_trials()
        user.write(key("title"), name)
        user.click(".ticks label:nth-child(2)")
        result = user.result()
        east = result["points"][0]["labs"][1]
        self.assertEqual((result["title"], east["lab"], east["included"]), (name, name, False))
        user.sees("#report td, #report th", name)
        self.assertEqual(user.texts("#x"), [])
