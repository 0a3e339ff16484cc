"""The work that gumshoe and its peers all do, as scenarios and as numbers."""

import csv
import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SCENARIOS = ROOT / "scenarios"
MASS = SCENARIOS / "jcgm101-mass/scenario.toml"
GAUGE = SCENARIOS / "jcgm101-gauge/scenario.toml"
K5_TABLE = SCENARIOS / "euramet-em-k5/results.csv"
K5_POINT = "120V PF1"
K5_R = 0.8
K5_COMMAND = ("compare", K5_TABLE, "--pilot", "PTB", "--lab-correlation", K5_R, "--exclude", "en")
CORRELATED_INPUTS = 200
CORRELATION = 0.3

TRANSCENDENTAL = """
[inputs]
a = { value = 1.0, u = 0.05 }
b = { value = 2.0, u = 0.1 }
c = { distribution = "rectangular", value = 1.5, half_width = 0.3 }
d = { distribution = "rectangular", value = 0.7, half_width = 0.2 }
[model]
y = "exp(-a * d) * sin(b) + log(b + c) * cos(a * c) + c^d * atan(b / c) + tan(d) * exp(a / b)"
"""


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def k8_components() -> list[list[tuple[float, float]]]:
    """Each linking laboratory's (u, dof) at 1000 V/10 V."""
    labs: dict[str, list[tuple[float, float]]] = {}
    for row in rows(SCENARIOS / "ccem-k8-link/budgets.csv"):
        if row["point"] == "1000/10" and float(row["u"]) > 0:
            labs.setdefault(row["lab"], []).append((float(row["u"]), float(row["dof"])))
    return list(labs.values())


def k8_weights() -> list[float]:
    return [1 / sum(u * u for u, _ in components) for components in k8_components()]


def k8_scenario() -> str:
    inputs, model = [], []
    for i, components in enumerate(k8_components()):
        for j, (u, dof) in enumerate(components):
            inputs.append(f"x{i}_{j} = {{ value = 0, u = {u}, dof = {dof} }}")
        model.append(f'l{i} = "{" + ".join(f"x{i}_{j}" for j in range(len(components)))}"')
    weights = k8_weights()
    mean = " + ".join(f"{w / sum(weights)} * l{i}" for i, w in enumerate(weights))
    chi2 = " + ".join(f"{w / 2} * (l{i} - link)^2" for i, w in enumerate(weights))
    model += [f'link = "{mean}"', f'y = "sqrt({chi2})"']
    return "\n".join(['outputs = ["y"]', "[inputs]", *inputs, "[model]", *model])


def correlated_scenario() -> str:
    names = [f"x{i}" for i in range(CORRELATED_INPUTS)]
    inputs = [f"{name} = {{ value = 1.0, u = 0.1 }}" for name in names]
    correlation = ["[[correlations]]", f"inputs = {names}", f"r = {CORRELATION}"]
    formula = f'y = "sqrt({" + ".join(f"{name}^2" for name in names)})"'
    return "\n".join(["[inputs]", *inputs, *correlation, "[model]", formula])


def chain_scenario(nodes: int) -> str:
    """Ten nodes to a link, two of them draws."""
    links = nodes // 10
    inputs = [f"{x}{i} = {{ value = 1.0, u = 0.1 }}" for i in range(links) for x in "ab"]
    model = [f'y{i + 1} = "(y{i} + a{i} * b{i}) * 0.5 + a{i} - b{i} - 0.1"' for i in range(links)]
    return "\n".join([f'outputs = ["y{links}"]', "[inputs]", *inputs, "y0 = 1", "[model]", *model])


def proficiency_table(labs: int) -> str:
    """Simulated results."""
    values = statistics.NormalDist().samples(labs, seed=1)
    lines = [f"L{i},{x * (1 + i % 3):.3f},{1 + i % 3}" for i, x in enumerate(values)]
    return "\n".join(["lab,value,u", *lines])


def bayes_scenario(reference: str, procedure: str) -> str:
    """Thirty simulated results with finite degrees of freedom."""
    values = statistics.NormalDist().samples(30, seed=1)
    results = [
        f'{{ lab = "L{i}", value = {x:.3f}, u = {0.2 * (1 + i % 5):.1f}, dof = {2 + i % 4 * 7} }}'
        for i, x in enumerate(values)
    ]
    settings = f'reference = "{reference}"\nprocedure = {procedure}'
    return f"[comparison]\nresults = [{', '.join(results)}]\n{settings}"


K5_PROCEDURE = f"""
[comparison]
results = "{K5_TABLE}"
points = ["{K5_POINT}"]
pilot = "PTB"
lab_correlation = {K5_R}
exclude = "en"
propagation = false
bilateral = "none"
"""


@dataclass(frozen=True)
class TwoLoops:
    """The results of one point. The first two are the pilot's, one for each loop."""

    loops: list[int]
    variances: list[float]
    pilot_covariance: float


def k5_point() -> TwoLoops:
    table = [row for row in rows(K5_TABLE) if row["point"] == K5_POINT]
    pilot_u, pilot_variances, loops, variances = [], [], [], []
    for loop, name in enumerate("AB"):
        results = [row for row in table if row["loop"] == name]
        pilot = [row for row in results if row["lab"] == "PTB"]
        m = len(pilot)
        instability = statistics.variance(float(row["value"]) for row in pilot)
        pilot_u.append(float(pilot[0]["U"]) / 2 * math.sqrt((1 + (m - 1) * K5_R) / m))
        pilot_variances.append(pilot_u[-1] ** 2 + instability / m)
        for row in results:
            if row["lab"] != "PTB":
                loops.append(loop)
                variances.append((float(row["U"]) / float(row["k"])) ** 2 + instability)
    return TwoLoops([0, 1, *loops], pilot_variances + variances, K5_R * pilot_u[0] * pilot_u[1])


def models(file: Callable[[str, str], Path]) -> dict[str, Path]:
    """The scenarios of the races, by the names of the peers' functions. `file` writes one."""
    return {
        "mass": MASS,
        "gauge": GAUGE,
        "k8": file("k8.toml", k8_scenario()),
        "transcendental": file("transcendental.toml", TRANSCENDENTAL),
        "correlated": file("correlated.toml", correlated_scenario()),
        "k5": file("k5.toml", K5_PROCEDURE),
    }


STUDIES = (
    ("weighted-mean", "en", 1e6),
    ("reml", "en", 3e5),
    ("weighted-mean", "largest-consistent-subset", 1e5),
)


def procedure_study(reference: str, rule: str) -> str:
    return f"""
[comparison]
simulated = {{ labs = 15, u = 1, dof = 9, bias = 0 }}
reference = "{reference}"
exclude = "{rule}"
propagation = false
[study.sweep]
"comparison.simulated.labs" = [12, 13, 14, 15]
"comparison.simulated.bias" = [0, 2, 4]
"""
