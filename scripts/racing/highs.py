"""What the peers that are written on HiGHS share."""

from typing import Any

import highspy
import numpy as np
from scipy import sparse

from racing.task import Array

Bounds = tuple[Array, Array]
PRIMAL_SIMPLEX = 4


def load(cost: Array, columns: Bounds, matrix: Any, rows: Bounds, threads: int) -> Any:
    """A silent model that minimises the cost."""
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", threads)
    by_row = sparse.csr_array(matrix)
    model.addVars(len(cost), *columns)
    set_cost(model, cost)
    model.addRows(by_row.shape[0], *rows, by_row.nnz, by_row.indptr, by_row.indices, by_row.data)
    return model


def set_cost(model: Any, cost: Array) -> None:
    model.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)


def is_optimal(model: Any) -> bool:
    return bool(model.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def minimum(model: Any) -> float:
    """Starts from the last basis, and afresh only if that fails."""
    model.run()
    if not is_optimal(model):
        model.clearSolver()
        model.run()
    if not is_optimal(model):
        raise RuntimeError(f"HiGHS ends with {model.getModelStatus()}")
    return float(model.getObjectiveValue())
