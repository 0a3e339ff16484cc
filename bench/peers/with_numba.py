"""The work in Numba, on all cores."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np

from bench import work
from bench.peers.with_numpy import Array, summary

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(parallel=True, error_model="numpy")(function))


@compiled
def mass_trials(y: Array) -> None:
    for i in numba.prange(len(y)):
        m = np.random.normal(100000, 0.05) + np.random.normal(1.234, 0.02)
        volumes = 1 / np.random.uniform(7000, 9000) - 1 / np.random.uniform(7950, 8050)
        y[i] = m * (1 + (np.random.uniform(1.1, 1.3) - 1.2) * volumes) - 100000


def mass(n: int) -> list[float]:
    y = np.empty(n)
    mass_trials(y)
    return summary(y)


@compiled
def k5_trials(loops: Array, v: Array, covariance: float, found: Array) -> None:
    """Each row of `found` gets the two references, and whether a result was excluded."""
    u, size, chunk = np.sqrt(v), len(v), 1000
    slope = covariance / v[0]
    rest = np.sqrt(v[1] - slope * covariance)
    for block in numba.prange(len(found) // chunk):
        y, kept = np.empty(size), np.empty(size)
        for trial in range(block * chunk, (block + 1) * chunk):
            for i in range(size):
                y[i] = np.random.standard_normal() * (rest if i == 1 else u[i])
                kept[i] = 1
            y[1] += slope * y[0]
            while True:
                c = covariance * kept[0] * kept[1]
                pair = v[0] * v[1] - c * c
                na, nb, nab = kept[0] * v[1] / pair, kept[1] * v[0] / pair, -c / pair
                sa, sb = na * y[0] + nab * y[1], nb * y[1] + nab * y[0]
                for i in range(2, size):
                    weight = kept[i] / v[i]
                    if loops[i] == 0:
                        na, sa = na + weight, sa + weight * y[i]
                    else:
                        nb, sb = nb + weight, sb + weight * y[i]
                inverse = 1 / (na * nb - nab * nab)
                a, b = (nb * sa - nab * sb) * inverse, (na * sb - nab * sa) * inverse
                worst, largest = -1, 4.0
                for i in range(size):
                    d = y[i] - (a if loops[i] == 0 else b)
                    room = v[i] - (nb if loops[i] == 0 else na) * inverse
                    if room > 1e-9 and kept[i] * d * d > largest * room:
                        worst, largest = i, d * d / room
                if worst < 0:
                    break
                kept[worst] = 0
                found[trial, 2] = 1
            found[trial, 0], found[trial, 1] = a, b


def k5(n: int) -> list[float]:
    point, found = work.k5_point(), np.zeros((n, 3))
    k5_trials(
        np.array(point.loops, float), np.array(point.variances), point.pilot_covariance, found
    )
    return [float(found[:, 0].std()), float(found[:, 1].std()), float(found[:, 2].mean())]
