"""Models written with Python's operators. NumPy, on plain numbers, gives the expected values."""

import math
import pickle
from pathlib import Path

import gumshoe as gs
import numpy as np
import pytest
from support import command, figures, may_warn, root_model

UNARY = """sqrt exp log log10 log2 exp2 sin cos tan arcsin arccos arctan sinh cosh tanh
absolute fabs square reciprocal negative positive deg2rad rad2deg"""
BINARY = "add subtract multiply divide power arctan2 hypot minimum maximum"
FORMULAS = [
    *(lambda x, y, name=name: getattr(np, name)(x) + y for name in UNARY.split()),
    *(getattr(np, name) for name in BINARY.split()),
    lambda x, y: x - (y - 1) - x / (y / 3) / (2 * y),
    lambda x, y: (-x) ** 2 - x**2 * -y + (-2) ** 2 * x,
    lambda x, y: (x**y) ** 3 + x ** (y**3) + 2**-x + y**-1.5,
    lambda x, y: 1 - abs(x - y) * np.float64(1e-7) + np.int64(3) / x,
    lambda x, y: sum(np.array([2.0, 3.0]) * x) + np.array([2.0, 3.0]) @ np.sin(np.array([x, y])),
]


def two_inputs():
    model = gs.Model()
    return model, model.input("x", value=0.4, u=0.01), model.input("y", value=1.3, u=0.02)


@may_warn
def test_operators_and_ufuncs_mean_what_they_do_in_numpy():
    model, x, y = two_inputs()
    for number, formula in enumerate(FORMULAS):
        model.output(f"f{number}", formula(x, y))
    model.output("chosen", gs.where((x > 0.4) & ~(y >= 1.31) | (x < 0.39), x, -y))
    model.event("high", x > 0.41)
    result = gs.run(model, trials=1000, samples=True, sample_inputs=True)
    trials = result.samples
    xs, ys = trials["x"], trials["y"]
    for number, formula in enumerate(FORMULAS):
        expected = [formula(*pair) for pair in zip(xs[:20], ys[:20], strict=True)]
        np.testing.assert_allclose(trials[f"f{number}"][:20], expected, rtol=1e-13)
    chosen = np.where((xs > 0.4) & ~(ys >= 1.31) | (xs < 0.39), xs, -ys)
    np.testing.assert_array_equal(trials["chosen"], chosen)
    assert result.json["events"]["high"]["probability"] == np.mean(xs > 0.41)


def test_a_model_is_the_scenario_that_one_would_type():
    Path("typed.toml").write_text('inputs.x = { value = 2, u = 0.1 }\nmodel.y = "sqrt(x) + 1"\n')
    Path("saved.toml").write_text(root_model().toml())
    expected = figures(command("run", "typed.toml", "--trials", 5000))
    assert figures(gs.run(root_model(), trials=5000)) == expected
    assert figures(gs.run(pickle.loads(pickle.dumps(root_model())), trials=5000)) == expected
    assert figures(command("run", "saved.toml", "--trials", 5000)) == expected


def test_correlations_constants_and_a_study():
    sweep = {"correlations[0].r": np.array([-0.5, 0.5])}
    model = gs.Model(study={"sweep": sweep, "columns": {"u": "gum.u"}})
    a, b = (model.input(name, 1, u=gs.sqrt(4) / 2) for name in ("a", "ρ_b"))
    model.correlate(a, b, r=0)
    model.output("sum of both", model.constant("c", 2) * model.define("both", a + b))
    table = gs.run(model, trials=1000).tables["study"]
    assert list(table["u"]) == pytest.approx([2, 2 * math.sqrt(3)], rel=1e-14)


@may_warn
def test_units_a_fit_an_equation_and_a_complex_quantity():
    model = gs.Model(units="convert")
    volts = [model.input(name, 2, u="3 mV", unit="V") for name in ("V1", "V2")]
    model.output("P", sum(volts) * model.input("I", 5, u=0, unit="mA"), unit="mW")
    xs, ys = np.arange(6.0), np.array([2.1, 3.9, 6.2, 7.9, 10.1, 11.8])
    a, b = model.fit("line", ["a", "b"], x=xs, y=ys, u_y=0.1)
    model.output("slope", b)
    model.output("t", model.solve("t", lambda t: a + b * t == 7, between=(0, 5)))
    z = model.output("z", np.conj(np.exp(1j * model.input("phi", 0.5, u=0.01))))
    model.output("part", z.real - np.imag(z))
    outputs = gs.run(model, trials=1000).json["outputs"]
    slope, offset = np.polyfit(xs, ys, 1)
    expected = {"P": 20, "slope": slope, "t": (7 - offset) / slope}
    expected |= {"z.re": np.cos(0.5), "z.im": -np.sin(0.5), "part": np.cos(0.5) + np.sin(0.5)}
    assert {name: each["gum"]["value"] for name, each in outputs.items()} == pytest.approx(expected)
    assert outputs["P"]["gum"]["u"] == pytest.approx(0.015 * math.sqrt(2))
    with pytest.raises(TypeError, match="written with =="):
        model.solve("s", lambda s: s - a, between=(0, 5))


@may_warn
def test_a_long_iteration_stays_small():
    model, x, y = two_inputs()
    root = y
    for _ in range(300):
        root = (root + x / root) / 2
    model.output("root", root)
    assert len(model.toml()) < 300_000
    gum = gs.run(model, trials=1000).json["outputs"]["root"]["gum"]
    assert (gum["value"], gum["u"]) == pytest.approx((0.4**0.5, 0.005 / 0.4**0.5), rel=1e-12)


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda x, y: x if x > 0 else y, r"gumshoe\.where"),
        (lambda x, y: 0 < x < 1, r"\(a < x\) & \(x < b\)"),
        (lambda x, y: np.where(x > 0, x, y), r"gumshoe\.where"),
        (max, r"gumshoe\.max"),
        (lambda x, y: math.sqrt(x), r"gumshoe\.sqrt"),
        (lambda x, y: x ^ 2, r"x\*\*2"),
        (lambda x, y: x > 1 & y, r"\(x > 1\) & \(y < 2\)"),
        (lambda x, y: np.floor(x), "no function of a model"),
        (lambda x, y: gs.atan2(x), "takes 2 arguments"),
    ],
)
def test_a_slip_says_what_to_use(slip, advice):
    with pytest.raises(TypeError, match=advice):
        slip(*two_inputs()[1:])


def test_names_cannot_clash():
    model, x, _ = two_inputs()
    foreign = two_inputs()[1]
    with pytest.raises(gs.InputError, match="'x' is already defined"):
        model.input("x", value=1, u=1)
    with pytest.raises(gs.InputError, match="two models"):
        model.output("z", x + foreign)
    with pytest.raises(gs.InputError, match="another model"):
        model.output("z", foreign)


@pytest.mark.parametrize("name", ["a-b", "a b", "2", "not"])
def test_a_name_that_reads_as_a_formula_is_not_taken_for_one(name):
    model = gs.Model()
    model.input("a", 1, u=1), model.input("b", 1, u=1)
    with pytest.raises(gs.InputError, match=name):
        model.output("y", 2 * model.input(name, 5, u=1))
        gs.run(model, trials=1000)
