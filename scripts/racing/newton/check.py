"""How far an answer's value lies above the minimum."""

from pathlib import Path

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

from racing.heat import Finding, require
from racing.newton.curve import TRUTH, curve, slopes
from racing.newton.functions import Function
from racing.task import Answer

# Of the larger of the minimum and n: some thousand times the rounding of the sum.
ACCURACY = 1e-12
FIT_ACCURACY = 1e-9  # of the sum of squares
MOST_STEPS = 200


def minimum(function: Function, n: int) -> float:
    """By Newton's method from the start, until a full step promises nothing."""
    x = function.start(n)
    for _ in range(MOST_STEPS):
        f, g = function.value_and_gradient(x)
        step = cg(LinearOperator((n, n), function.hessian(x), dtype=float), -g, maxiter=200)[0]
        noise = 0.01 * ACCURACY * max(abs(f), n)
        if 0 <= -g @ step <= noise:
            return function.value_and_gradient(x + step)[0]
        step = step if g @ step < 0 else -g
        while not function.value_and_gradient(x + step)[0] <= f + noise:
            step /= 2
        x = x + step
    raise ValueError("the checker finds no minimum")


def goal(least: float, n: int) -> float:
    return least + ACCURACY * max(abs(least), n)


def check(function: Function, n: int, least: float, answer: Answer) -> Finding:
    require(len(answer["x"]) == n, "the solution has another length")
    f, g = function.value_and_gradient(answer["x"])
    note = f"f - minimum {f - least:.1e}, gradient {np.abs(g).max():.1e}"
    return Finding(f - least, note, f <= goal(least, n))


def check_fit(path: Path, answer: Answer) -> Finding:
    """The figure is the share of the sum of squares that one Gauss-Newton step would remove."""
    x, y = np.loadtxt(path, delimiter=",", skiprows=1).T
    residual, noise = y - curve(x, *answer["x"]), y - curve(x, *TRUTH)
    require(residual @ residual <= noise @ noise, "the fit is worse than the true curve")
    jacobian = slopes(x, *answer["x"]).T
    explained = jacobian @ np.linalg.lstsq(jacobian, residual)[0]
    share = float(explained @ explained / (residual @ residual))
    return Finding(share, f"sum of squares {share:.1e} above the least", share <= FIT_ACCURACY)
