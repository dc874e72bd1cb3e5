"""uta's programmes on HiGHS, each solved from the basis of the one before."""

from typing import Any

import numpy as np
from scipy import sparse

from racing import highs
from racing.task import Answer, Array, Task
from racing.uta.problem import DELTA, SEGMENTS, best_first, read

ERROR_SLACK = 1e-9


def features(impacts: Array) -> Array:
    """The share of each segment that an alternative fills; the unknowns are the segments' rises."""
    position = SEGMENTS * (impacts - impacts.min(axis=0)) / np.ptp(impacts, axis=0)
    filled: Array = np.clip(position[:, :, None] - np.arange(SEGMENTS), 0, 1)
    return filled.reshape(len(impacts), -1)


def programme(steps: Array, extra: Any, cost: Array, delta: float, threads: int) -> Any:
    """steps @ rises + extra @ others >= delta, where the cost is that of the others."""
    count, rises = steps.shape
    matrix = sparse.bmat([[sparse.csr_array(steps), extra], [np.ones((1, rises)), None]])
    columns = np.zeros(matrix.shape[1]), np.full(matrix.shape[1], np.inf)
    rows = np.r_[np.full(count, delta), 1], np.r_[np.full(count, np.inf), 1]
    return highs.load(np.r_[np.zeros(rises), cost], columns, matrix, rows, threads)


def value_ranges(values: Array, steps: Array, threads: int) -> Answer:
    model = programme(steps, sparse.csr_array((len(steps), 0)), np.zeros(0), 0, threads)
    model.setOptionValue("simplex_strategy", highs.PRIMAL_SIMPLEX)  # only the cost changes
    found = np.empty((len(values), 2))
    for side, sign in enumerate((1, -1)):
        for at, value in enumerate(values):
            highs.set_cost(model, sign * value)
            found[at, side] = sign * highs.minimum(model)
    return {"ranges": found}


def least_error(steps: Array, threads: int) -> Answer:
    count, rises = steps.shape
    # The margin plus 1 is not negative.
    lifted = programme(steps, sparse.csr_array(-np.ones((count, 1))), -np.ones(1), -1, threads)
    margin = -highs.minimum(lifted) - 1
    moves = sparse.eye(count, count + 1) - sparse.eye(count, count + 1, 1)
    ones = np.ones(2 * count + 2)
    model = programme(steps, sparse.hstack([moves, -moves]), ones, DELTA, threads)
    error = highs.minimum(model)
    model.addRow(0, error + ERROR_SLACK, len(ones), rises + np.arange(len(ones)), ones)
    model.setOptionValue("simplex_strategy", highs.PRIMAL_SIMPLEX)
    extremes = []
    for weight in np.repeat(np.eye(rises // SEGMENTS), SEGMENTS, axis=1):
        highs.set_cost(model, np.r_[-weight, 0 * ones])
        highs.minimum(model)
        extremes.append(model.getSolution().col_value[:rises])
    return {"error": error, "margin": margin, "rises": np.mean(extremes, axis=0)}


def solve(task: Task) -> Answer:
    impacts, ranks = read(task.path)
    task.start_clock()
    values = features(impacts)
    steps = -np.diff(values[best_first(ranks)], axis=0)
    if task.variant == "ranges":
        return value_ranges(values, steps, task.threads)
    return least_error(steps, task.threads)
