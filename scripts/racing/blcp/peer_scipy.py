"""L-BFGS-B on q'z + z'Mz/2, stopped by its projected gradient, which is the residual."""

import numpy as np
from scipy.optimize import Bounds, minimize

from racing.blcp.problem import read
from racing.task import Answer, Array, Task


def solve(task: Task) -> Answer:
    problem = read(task.path, task.threads)
    task.end_reading()

    def value_and_gradient(z: Array) -> tuple[float, Array]:
        w = problem.matrix @ z + problem.q
        return float(z @ w + z @ problem.q) / 2, w

    found = minimize(
        value_and_gradient,
        np.clip(0, problem.lower, problem.upper),
        method="L-BFGS-B",
        jac=True,
        bounds=Bounds(problem.lower, problem.upper),
        options={"gtol": task.settings["tolerance"] * np.abs(problem.q).max(), "ftol": 0},
    )
    return {"z": found.x}
