"""Solves each programme afresh in another form: the unknowns are the values at the breakpoints."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from racing.heat import Finding
from racing.task import Answer, Array
from racing.uta.problem import DELTA, SEGMENTS, best_first, read

ACCURACY = 1e-6
SAMPLE = 10  # alternatives whose range is checked


def interpolation(impacts: Array) -> Array:
    """Each alternative's value in terms of the unknowns. The worst levels are worth 0."""
    corners = np.eye(SEGMENTS + 1)[1:]
    grids = np.linspace(impacts.min(axis=0), impacts.max(axis=0), SEGMENTS + 1).T
    pairs = zip(impacts.T, grids, strict=True)
    return np.array([np.interp(g, grid, corner) for g, grid in pairs for corner in corners]).T


def least(cost: Array, rows: Any, floor: Array, criteria: int) -> float:
    """With rows @ unknowns >= floor, rising functions, and best values that add up to 1."""
    rises = sparse.block_diag([np.eye(SEGMENTS) - np.eye(SEGMENTS, k=-1)] * criteria, "csr")
    rises.resize(rises.shape[0], len(cost))
    total = np.zeros(len(cost))
    total[SEGMENTS - 1 : SEGMENTS * criteria : SEGMENTS] = 1
    floors = np.r_[floor, np.zeros(rises.shape[0])]
    found = linprog(cost, -sparse.vstack([sparse.csr_array(rows), rises]), -floors, [total], [1])
    if not found.success:
        raise ValueError(f"the checker's programme: {found.message}")
    return float(found.fun)


def ranking_error(path: Path) -> Answer:
    impacts, ranks = read(path)
    values = interpolation(impacts)[best_first(ranks)]
    one = np.eye(len(values))
    rows = -np.diff(np.c_[values, one, -one], axis=0)
    cost = np.r_[np.zeros(values.shape[1]), np.ones(2 * len(values))]
    return {"error": least(cost, rows, np.full(len(rows), DELTA), impacts.shape[1])}


def class_error(path: Path) -> Answer:
    """A value is at least its class's limit, and DELTA below the limit of the class above."""
    impacts, classes = read(path)
    values, limits = interpolation(impacts), np.eye(classes.max() - 1)
    over, under = (classes > 0) & (classes < classes.max()), classes > 1
    rows = np.r_[
        np.c_[values[over], -limits[classes[over] - 1]],
        np.c_[-values[under], limits[classes[under] - 2]],
    ]
    floor = np.r_[np.zeros(over.sum()), np.full(under.sum(), DELTA)]
    cost = np.r_[np.zeros(rows.shape[1]), np.ones(len(rows))]
    with_errors = sparse.hstack([sparse.csr_array(rows), sparse.identity(len(rows))])
    return {"error": least(cost, with_errors, floor, impacts.shape[1])}


def ranges(path: Path) -> Answer:
    impacts, ranks = read(path)
    values = interpolation(impacts)
    rows = -np.diff(values[best_first(ranks)], axis=0)
    known = np.full((len(values), 2), np.nan)
    for at in range(0, len(values), len(values) // SAMPLE):
        for side, sign in enumerate((1, -1)):
            known[at, side] = sign * least(
                sign * values[at], rows, np.zeros(len(rows)), impacts.shape[1]
            )
    return {"ranges": known}


def check(known: Answer, answer: Answer) -> Finding:
    ((name, expected),) = known.items()
    worst = float(
        np.abs(np.atleast_1d(answer[name] - expected))[~np.isnan(np.atleast_1d(expected))].max()
    )
    figure = f"error {expected:.6f}" if name == "error" else f"{SAMPLE} ranges"
    return Finding(worst, f"off by {worst:.1e} on the checker's {figure}", worst <= ACCURACY)
