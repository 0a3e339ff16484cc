"""The mass model in OpenTURNS."""

import openturns as ot


def mass(n: int) -> list[float]:
    normals = [ot.Normal(100000, 0.05), ot.Normal(1.234, 0.02)]
    uniforms = [ot.Uniform(1.1, 1.3), ot.Uniform(7000, 9000), ot.Uniform(7950, 8050)]
    formula = "(m + dm) * (1 + (air - 1.2) * (1 / w - 1 / ref)) - 100000"
    model = ot.SymbolicFunction(["m", "dm", "air", "w", "ref"], [formula])
    y = model(ot.JointDistribution(normals + uniforms).getSample(n))
    ends = [y.computeQuantilePerComponent(p)[0] for p in (0.025, 0.975)]
    return [y.computeMean()[0], y.computeStandardDeviation()[0], *ends]
