import math
import random

import pages
from pages import SCENARIOS

FEW = ("--trials", "2e4")
MARKUP = "<b>&amp;'\"</svg>"


class Pages(pages.PageTest):
    def test_a_model_says_that_the_gum_fails_and_draws_its_budget(self):
        # JCGM 101, table 6: the GUM interval is some 0.044 mg short at each end.
        self.open("run", SCENARIOS / "jcgm101-mass/scenario.toml", "--trials", "1e6")
        (budget,) = self.plots_of("budget")
        lengths = [budget.value("x", bar[1][0]) for bar in budget.paths(fill="#0072b2")]
        self.assertEqual([round(length, 3) for length in lengths], [0, 0, 0, 0.020, 0.050])

    def test_the_histogram_curve_and_intervals_stand_where_they_should(self):
        model = '[inputs]\nx = {distribution="rectangular", lower=1, upper=5}\n[model]\ny = "x"'
        self.open("run", self.write("s.toml", model), "--trials", "1e6")
        (plot,) = self.plots
        u = 2 / math.sqrt(3)
        curve, by_gum = plot.paths(stroke="#d55e00")[:2]
        top = min(y for _, y in curve)
        self.assertAlmostEqual(plot.value("y", top), 1 / (u * math.sqrt(2 * math.pi)), delta=0.001)
        sampled = plot.paths(stroke="#0072b2", fill="none")[0]
        # Figures are drawn to a tenth of a pixel, 0.0015; the sampled ends have se 0.0006.
        for bracket, half_width in ((by_gum, 1.96 * u), (sampled, 1.9)):
            self.assertAlmostEqual(plot.value("x", bracket[0][0]), 3 - half_width, delta=0.005)
            self.assertAlmostEqual(plot.value("x", bracket[-1][0]), 3 + half_width, delta=0.005)
        heights = sorted(plot.value("y", y) for _, y in plot.paths(fill="#cfe3f1")[0])
        self.assertAlmostEqual(heights[len(heights) // 2], 0.25, delta=0.002)

    def test_degrees_of_equivalence_stand_where_they_should(self):
        table = "lab,value,u,include\nA,10,1,yes\nB,13,2,yes\nC,7,2,yes\nD,16,1,no\n"
        self.open("compare", self.write("t.csv", table), *FEW)
        (plot,) = self.plots_of("degrees-of-equivalence")
        # The weighted mean is 10, with a variance of 2/3.
        variances = [1 - 2 / 3, 4 - 2 / 3, 4 - 2 / 3, 1 + 2 / 3]
        bars = [bar for bar in plot.paths(stroke_width="1.3") if bar[0][0] == bar[1][0]]
        for mark, bar, d, variance in zip(
            plot.circles()[:4], bars, [0, 3, -3, 6], variances, strict=True
        ):
            self.assertAlmostEqual(plot.value("y", float(mark.get("cy"))), d, delta=0.02)
            self.assertAlmostEqual(plot.value("y", bar[1][1]), d + 2 * variance**0.5, delta=0.02)
            self.assertEqual(mark.get("fill") == "#fff", d == 6)
        (matrix,) = self.plots_of("bilateral-en")
        cells = {label.text: label for label in matrix.root.iter(pages.SVG + "text")}
        # A − D = −6 with U = 2√2, in the first row.
        self.assertAlmostEqual(float(cells["−2.1"].get("x")) - float(cells["2.1"].get("x")), 126)

    def test_the_page_opens_with_the_results_and_the_band_of_the_reference(self):
        table = "lab,value,u,include\nA,10,1,yes\nB,13,2,yes\nC,7,2,yes\nD,16,1,no\n"
        self.open("compare", self.write("t.csv", table), *FEW)
        plot = self.plots[0]
        self.assertEqual(plot.kind, "results")
        bars = [bar for bar in plot.paths(stroke_width="1.3") if bar[0][0] == bar[1][0]]
        for bar, ends in zip(bars, [(8, 12), (9, 17), (3, 11), (14, 18)], strict=True):
            for (_, pixel), end in zip(bar, ends, strict=True):
                self.assertAlmostEqual(plot.value("y", pixel), end, delta=0.02)
        edges = sorted({plot.value("y", y) for _, y in plot.paths(fill="#cfe3f1")[0]})
        for edge, side in zip(edges, (-1, 1), strict=True):
            self.assertAlmostEqual(edge, 10 + side * 2 * math.sqrt(2 / 3), delta=0.02)

    def test_a_comparison_opens_with_its_gravest_finding(self):
        four = "lab,value,u\nA,20.1,0.2\nB,19.8,0.2\nC,20.0,0.2\nD,20.3,0.2\n"
        wild = self.write("wild.csv", four + "Hill,200.4,0.2\n")
        for arguments, first in (
            ((self.write("t.csv", four),), ("ok", "consistent")),
            ((wild,), ("problem", "inconsistent")),
            ((wild, "--reference", "reml"), ("problem", "outlier-masked")),
        ):
            with self.subTest(first):
                self.open("compare", *arguments, *FEW)
                shown = [self.each(".findings li", key)[0] for key in ("className", "dataset.code")]
                self.assertEqual(tuple(shown), first)

    def test_the_references_stand_side_by_side(self):
        table = self.write("t.csv", "lab,value,u\nA,0,1\nB,1,0.5\nC,8,2\n")
        self.open("compare", table, "--side-by-side", "--leave-one-out", "--trials", "1000")
        (plot,) = self.plots_of("side-by-side")
        alternatives = self.result["points"][0]["alternatives"]
        for mark, one in zip(plot.circles(), alternatives, strict=True):
            self.assertAlmostEqual(plot.value("y", float(mark.get("cy"))), one["value"], delta=0.02)
        (plot,) = self.plots_of("coverage")
        for mark, one in zip(plot.circles(), alternatives, strict=True):
            drawn = plot.value("y", float(mark.get("cy")))
            self.assertAlmostEqual(drawn, 100 * one["coverage"], delta=0.1)
        self.assertEqual(len(self.plots_of("left-out")), 1)

    def test_a_posterior_has_its_page(self):
        self.open(
            "compare", SCENARIOS / "pcb-28/results.csv", "--reference", "bayes", "--trials", "1000"
        )
        self.assertIn("excess-scatter", self.each(".findings li", "dataset.code"))

    def test_twenty_two_laboratories(self):
        header, *rows = (SCENARIOS / "euramet-em-k5/results.csv").read_text().splitlines()
        table = self.write("t.csv", "\n".join([header, *(r for r in rows if "120V PF1" in r)]))
        flags = ("--pilot", "PTB", "--lab-correlation", "0.8", "--exclude", "en")
        self.open("compare", table, *flags, *FEW)
        self.assertEqual(len(self.plots_of("results")), 2)
        (plot,) = self.plots_of("degrees-of-equivalence")
        self.assertLessEqual({"PTB", "Metrosert", "NPL"}, set(plot.labels))
        self.assertEqual([len(p.circles()) for p in self.plots_of("pilot-readings")], [6, 6])
        self.assertEqual(len(self.plots_of("birge-ratio")), 1)

    def test_a_link_marks_the_observed_birge_ratio(self):
        self.open("run", SCENARIOS / "ccem-k8-link/scenario.toml", *FEW)
        plot = self.plots_of("birge-ratio")[0]
        mark = plot.paths(stroke_width="1.8")[0]
        self.assertAlmostEqual(plot.value("x", mark[0][0]), 1.19, delta=0.007)

    def test_the_verb_link_marks_the_linking_laboratories(self):
        cipm = self.write("c.csv", "lab,value,u\nA,1,1\nB,2,1\nC,0,1\n")
        regional = self.write("r.csv", "lab,value,u\nA,5,1\nB,5,1\nX,7,2\nY,4,1\n")
        self.open("link", cipm, regional, "--lab-correlation", "0.5", *FEW)
        (plot,) = self.plots_of("linked-degrees-of-equivalence")
        self.assertIn("linking laboratory", plot.labels)
        self.assertEqual(len(plot.paths(fill="#0072b2")), 2 + 1)  # one is in the legend

    def test_other_kinds_of_scenario(self):
        for name, kind in {
            "jcgm100-impedance": "distribution",
            "ccem-k8-1": "pilot-readings",
            "pcb-28": "degrees-of-equivalence",
            "pressure-link-correlation": "study",
        }.items():
            with self.subTest(name):
                self.open("run", SCENARIOS / name / "scenario.toml", "--trials", "2000")
                self.assertNotEqual(self.plots_of(kind), [])

    def test_simulated_laboratories_have_a_procedure_and_no_results(self):
        self.open("run", SCENARIOS / "ccem-k8/scenario.toml", "--trials", "2000")
        self.assertEqual(self.plots, [])

    def test_a_study_draws_one_curve_for_each_second_setting(self):
        study = """[inputs]\nx = {value=1, u=1}\nc = 1\n[model]\ny = "c * x"\n[study]
            sweep = {"inputs.x.u" = [1, 2, 3, 4], "inputs.c" = [1, 5]}\ncolumns = {u = "gum.u"}"""
        self.open("run", self.write("s.toml", study), *FEW)
        (plot,) = self.plots
        curve = plot.paths(stroke="#0072b2", fill="none")[0]
        drawn = [(round(plot.value("x", x), 1), round(plot.value("y", y), 1)) for x, y in curve]
        self.assertEqual(drawn, [(1, 5), (2, 10), (3, 15), (4, 20)])
        self.assertIn("u ranges from 1.0 to 20.0", self.findings)

    def test_a_failed_check_names_the_figure(self):
        scenario = """[inputs]\nx = {value=1.000, u=0.100}\n[model]\ny = "2 * x"
            [[claims]]\nwhere = "table 1"\npublished = {"gum.value" = 2.00, "gum.u" = 0.30}"""
        self.open("check", self.write("s.toml", scenario), *FEW, status=1)
        self.assertIn("The check failed.", self.findings)
        self.assertEqual([plot.kind for plot in self.plots], ["claims"])
        self.assertIn("gum.u is published as 0.30 and computed as 0.200", self.findings)

    def test_a_stored_run_gives_the_same_page(self):
        self.open("run", SCENARIOS / "pcb-28/scenario.toml", *FEW, "--samples", "run.h5")
        self.gumshoe("report", "run.h5", "--html", "again.html")
        self.assertEqual((self.folder / "again.html").read_bytes(), self.page.read_bytes())

    def test_markup_in_names_stays_text(self):
        quoted = MARKUP.replace('"', '""')
        labs = [quoted, "]]>%3C#\uffff", "W" * 90]
        rows = "".join(f'"{lab}",{i},1,"{quoted}"\n' for i, lab in enumerate(labs))
        self.write("t.csv", "lab,value,u,point\n" + rows)
        common = f"title = '''{MARKUP}'''\ndescription = '''</title>{MARKUP}'''\n"
        self.open("run", self.write("<i>.toml", common + '[comparison]\nresults = "t.csv"'), *FEW)
        self.assertEqual(self.each("h1, head title", "textContent"), [MARKUP] * 2)
        self.assertIn(MARKUP, self.each("td", "textContent"))
        self.assertIn(MARKUP, self.plots[0].caption)
        self.assertIn(MARKUP, self.plots[0].labels)

        model = """[inputs]\nx = {value=1, u=1}\n[model]\ny = {formula="x", unit="<b>&lt;"}"""
        self.open("run", self.write("s.toml", common + model), *FEW)
        self.assertIn("y / <b>&lt;", self.plots[0].labels)

    def test_exact_missing_and_extreme_figures(self):
        model = """[inputs]\nx = {value=0, u=1}\nw = {value=0, u=1, dof=1}\nc = 3\n[model]
            exact = "2 * c"\ntiny = "1e-150 * (x + 7)"\nhuge = "1e150 * (x + w)"
            clock = "429228004229873 + x"\nflat = "x^2"\nkink = "abs(x)"\nstep = "x > 0"
            half = "sqrt(x + 0.001)"\n[events]\nnever = "c > 4"\n"""
        self.open("run", self.write("s.toml", model), *FEW)
        labels = {label for plot in self.plots for label in plot.labels}
        self.assertLessEqual({"tiny / 10⁻¹⁵⁰", "huge / 10¹⁵⁰", "clock − 429228004229000"}, labels)
        self.assertNotIn("exact", labels)

    def test_a_proficiency_test_with_a_wild_result(self):
        draw = random.Random(1)
        rows = "".join(f"L{i},{draw.gauss(50, 1):.2f},1\n" for i in range(60))
        table = self.write("t.csv", f"lab,value,u\n{rows}wild,50000,1\n")
        self.open(
            "compare", table, "--exclude", "mad", "--bilateral", "analytic", "--trials", "1000"
        )
        (plot,) = self.plots_of("degrees-of-equivalence")
        self.assertIn("off the scale", plot.caption)
        self.assertLess(plot.value("y", 0), 20)
        self.assertIn("wild", self.plots_of("bilateral-en")[0].labels)
        self.assertLess(self.page.stat().st_size, 1e6)
