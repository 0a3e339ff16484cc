"""The work in NumPy. Each function returns the figures that are compared with gumshoe's."""

import numpy as np
from numpy.typing import NDArray

from bench import work

Array = NDArray[np.float64]
random = np.random.default_rng(1)


def summary(y: Array, coverage: float = 0.95) -> list[float]:
    low, high = np.quantile(y, [(1 - coverage) / 2, (1 + coverage) / 2])
    return [float(y.mean()), float(y.std(ddof=1)), float(low), float(high)]


def mass(n: int) -> list[float]:
    m = random.normal(100000, 0.05, n) + random.normal(1.234, 0.02, n)
    volumes = 1 / random.uniform(7000, 9000, n) - 1 / random.uniform(7950, 8050, n)
    return summary(m * (1 + (random.uniform(1.1, 1.3, n) - 1.2) * volumes) - 100000)


def gauge(n: int) -> list[float]:
    def curvilinear(half_width: float, slack: float) -> Array:
        return random.uniform(half_width - slack, half_width + slack, n) * random.uniform(-1, 1, n)

    length = 50000623 + 25 * random.standard_t(18, n)
    d = 215 + 6 * random.standard_t(24, n) + 4 * random.standard_t(5, n)
    d += 7 * random.standard_t(8, n)
    theta = random.normal(-0.1, 0.2, n) + 0.5 * np.sin(random.uniform(0, 2 * np.pi, n))
    strain = curvilinear(1e-6, 1e-7) * theta
    strain += random.uniform(9.5e-6, 13.5e-6, n) * curvilinear(0.05, 0.025)
    return summary(length + d - length * strain - 5e7, 0.99)


def thermometer(n: int) -> list[float]:
    """Newton's method on all trials at once, from the root at the estimates."""
    u = np.array([5e-4, 2.7e-6, 1.1e-7])
    r = np.array([[1, -0.155, 0.092], [-0.155, 1, -0.959], [0.092, -0.959, 1]])
    errors = np.linalg.cholesky(r * np.outer(u, u)) @ random.standard_normal((3, n))
    r0, a, b = errors + np.array([[99.9961], [0.0039096], [-6e-7]])
    excess = random.normal(1.0780057, 5e-6, n) * random.normal(99.99947, 1e-4, n) / r0 - 1
    theta = np.full(n, 20.0232)
    while True:
        step = (theta * (a + b * theta) - excess) / (a + 2 * b * theta)
        theta -= step
        if np.abs(step).max() < 1e-8:
            return summary(theta)


def k8(n: int) -> list[float]:
    links = np.zeros((3, n))
    for link, components in zip(links, work.k8_components(), strict=True):
        for u, dof in components:
            link += u * (random.standard_normal(n) if np.isinf(dof) else random.standard_t(dof, n))
    weights = np.array(work.k8_weights())
    return summary(np.sqrt(weights @ (links - weights @ links / weights.sum()) ** 2 / 2))


def transcendental(n: int) -> list[float]:
    a, b = random.normal(1, 0.05, n), random.normal(2, 0.1, n)
    c, d = random.uniform(1.2, 1.8, n), random.uniform(0.5, 0.9, n)
    y = np.exp(-a * d) * np.sin(b) + np.log(b + c) * np.cos(a * c)
    return summary(y + c**d * np.arctan(b / c) + np.tan(d) * np.exp(a / b))


def correlated(n: int) -> list[float]:
    size, chunk = work.CORRELATED_INPUTS, 10_000
    factor = 0.1 * np.linalg.cholesky(work.CORRELATION + (1 - work.CORRELATION) * np.eye(size))
    y = np.empty(n)
    for start in range(0, n, chunk):
        x = random.standard_normal((min(chunk, n - start), size)) @ factor.T + 1
        y[start : start + chunk] = np.sqrt(np.einsum("ij,ij->i", x, x))
    return summary(y)


def k5_errors(point: work.TwoLoops, n: int) -> Array:
    covariance = np.diag(point.variances)
    covariance[0, 1] = covariance[1, 0] = point.pilot_covariance
    return random.standard_normal((n, len(point.loops))) @ np.linalg.cholesky(covariance).T


def k5_references(point: work.TwoLoops, y: Array, kept: Array) -> tuple[Array, Array]:
    """Generalised least squares on the kept results: the references and their variances."""
    v = np.array(point.variances)
    design = np.eye(2)[point.loops]
    c = point.pilot_covariance * kept[:, 0] * kept[:, 1]
    weights = kept / v
    weights[:, :2] /= (1 - c * c / (v[0] * v[1]))[:, None]
    cross = -c / (v[0] * v[1] - c * c)
    normal = weights @ design
    sums = (weights * y) @ design + cross[:, None] * y[:, 1::-1]
    determinant = (normal[:, 0] * normal[:, 1] - cross * cross)[:, None]
    references = (normal[:, ::-1] * sums - cross[:, None] * sums[:, ::-1]) / determinant
    return references, normal[:, ::-1] / determinant


def k5(n: int) -> list[float]:
    point, chunk = work.k5_point(), 10_000
    references = np.empty((n, 2))
    excluded = 0
    for start in range(0, n, chunk):
        y = k5_errors(point, min(chunk, n - start))
        kept, trials = np.ones_like(y), start + np.arange(len(y))
        while len(y):
            found, variances = k5_references(point, y, kept)
            references[trials] = found
            room = np.maximum(point.variances - variances[:, point.loops], 1e-9)
            score = kept * (y - found[:, point.loops]) ** 2 / room
            again = score.max(axis=1) > 4
            excluded += int((again & kept.all(axis=1)).sum())
            kept[np.arange(len(y)), score.argmax(axis=1)] = 0
            y, kept, trials = y[again], kept[again], trials[again]
    return [float(references[:, 0].std()), float(references[:, 1].std()), excluded / n]
