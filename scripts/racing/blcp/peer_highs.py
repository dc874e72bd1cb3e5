"""HiGHS's solver for quadratic programmes."""

import highspy
import numpy as np
from scipy import sparse

from racing import highs
from racing.blcp.problem import read
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    problem = read(task.path, task.threads)
    task.end_reading()
    n, scale = len(problem.q), 1 / np.abs(problem.q).max()  # its tolerances are absolute
    columns, no_rows = (problem.lower, problem.upper), (np.zeros(0), np.zeros(0))
    model = highs.load(scale * problem.q, columns, sparse.csr_array((0, n)), no_rows, task.threads)
    half = scale * sparse.tril(problem.matrix, format="csc")
    layout = highspy.HessianFormat.kTriangular
    model.passHessian(n, half.nnz, layout, half.indptr, half.indices, half.data)
    model.setOptionValue("qp_nullspace_limit", n)
    highs.minimum(model)
    return {"z": np.array(model.getSolution().col_value)}
