"""The mass model in JAX: double precision, with the trials compiled by jit."""

from functools import cache
from typing import Any

import jax
import numpy as np

from bench.peers.with_numpy import summary

jax.config.update("jax_enable_x64", True)
CHUNK = 1_000_000  # one shape for every call, so that only the untimed first call compiles


def mass_trials(key: Any) -> Any:
    keys = jax.random.split(key, 5)

    def uniform(i: int, low: float, high: float) -> Any:
        return jax.random.uniform(keys[i], (CHUNK,), minval=low, maxval=high)

    m = 100001.234 + 0.05 * jax.random.normal(keys[0], (CHUNK,))
    m += 0.02 * jax.random.normal(keys[1], (CHUNK,))
    volumes = 1 / uniform(2, 7000, 9000) - 1 / uniform(3, 7950, 8050)
    return m * (1 + (uniform(4, 1.1, 1.3) - 1.2) * volumes) - 100000


@cache
def compiled() -> Any:
    return jax.jit(mass_trials)


def mass(n: int) -> list[float]:
    chunks = [compiled()(jax.random.key(i)) for i in range(-(-n // CHUNK))]
    # NumPy selects quantiles, where JAX would sort all the trials.
    return summary(np.concatenate(chunks)[:n])
