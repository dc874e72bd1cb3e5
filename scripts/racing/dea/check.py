"""Proves the input scores of the first units, under variable returns, by duality.

SciPy only suggests peers and weights; the bounds that they give are worked out here.
"""

from pathlib import Path

import numpy as np
from scipy.optimize import linprog

from racing.dea.problem import read
from racing.heat import Finding
from racing.task import Answer, Array

UNITS = 40
ACCURACY = 1e-6
ROUNDING = 1e-9


def proven_score(inputs: Array, outputs: Array, unit: int) -> float:
    x, y, count = inputs / inputs[unit], outputs / outputs[unit], len(inputs)
    m, s = x.shape[1], y.shape[1]
    rows = np.c_[np.r_[-np.ones(m), np.zeros(s)], np.r_[x.T, -y.T]]
    bounds, convex = np.r_[np.zeros(m), -np.ones(s)], np.r_[0, np.ones(count)]
    hint = linprog(1 - convex, rows, bounds, [convex], [1], options={"presolve": False})
    shares = np.maximum(hint.x[1:], 0) / np.maximum(hint.x[1:], 0).sum()
    weights = np.maximum(-hint.ineqlin.marginals, 0)
    above = (shares @ x).max()
    below = ((x @ weights[:m] - y @ weights[m:]).min() + weights[m:].sum()) / weights[:m].sum()
    if not ((shares @ y).min() >= 1 - ROUNDING and above - below <= ROUNDING):
        raise ValueError(f"the checker has no proof for unit {unit + 1}")
    return float(above)


def proven_scores(path: Path) -> Array:
    inputs, outputs = read(path)
    return np.array([proven_score(inputs, outputs, unit) for unit in range(UNITS)])


def check(proven: Array, answer: Answer) -> Finding:
    asked = min(int(answer.get("sample", UNITS)), UNITS)
    worst = float(np.abs(answer["scores"][:asked] - proven[:asked]).max())
    return Finding(worst, f"off by {worst:.1e} on {asked} proven scores", worst <= ACCURACY)
