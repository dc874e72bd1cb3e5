"""The curve that is fitted: two exponentials and a constant."""

import numpy as np

from racing.task import Array

FORMULA = "a*exp(-b*x) + c*exp(-d*x) + e"
START = {"a": 1.0, "b": 1.0, "c": 1.0, "d": 0.1, "e": 0.1}
TRUTH = (3.0, 2.0, 1.5, 0.3, 0.5)


def curve(x: Array, *parameters: float) -> Array:
    a, b, c, d, e = parameters
    return np.asarray(a * np.exp(-b * x) + c * np.exp(-d * x) + e)


def slopes(x: Array, *parameters: float) -> Array:
    """A row for each parameter."""
    a, b, c, d, _ = parameters
    first, second = np.exp(-b * x), np.exp(-d * x)
    return np.array([first, -a * x * first, second, -c * x * second, np.ones_like(x)])


def synthetic_rows(count: int) -> Array:
    random = np.random.default_rng(1)
    x = random.uniform(0, 10, count)
    return np.column_stack([x, curve(x, *TRUTH) + random.uniform(-0.05, 0.05, count)])
