"""OSQP with its built-in factorisation, and polishing."""

import numpy as np
import osqp
from scipy import sparse

from racing.blcp.problem import read
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    problem = read(task.path, task.threads)
    task.end_reading()
    solver = osqp.OSQP()
    solver.setup(
        sparse.triu(problem.matrix, format="csc"),
        problem.q,
        sparse.identity(len(problem.q), format="csc"),
        problem.lower,
        problem.upper,
        eps_abs=task.settings["tolerance"] * np.abs(problem.q).max(),
        eps_rel=0,
        max_iter=1_000_000,
        polishing=True,
        verbose=False,
    )
    return {"z": solver.solve(raise_error=False).x}
