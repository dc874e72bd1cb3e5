"""CasADi with Ipopt and exact Hessians, on vectorised MX expressions.

Expansion to SX, and Ipopt's limited-memory Hessian, are both slower on these models.
"""

from typing import Any

import casadi
import numpy as np

from racing.newton.functions import FUNCTIONS
from racing.task import Answer, Task

casadi.load_nlpsol("ipopt")


def arwhead(x: Any) -> Any:
    return casadi.sum1((x[:-1] ** 2 + x[-1] ** 2) ** 2 - 4 * x[:-1] + 3)


def bdqrtic(x: Any) -> Any:
    s = x**2
    band = s[:-4] + 2 * s[1:-3] + 3 * s[2:-2] + 4 * s[3:-1] + 5 * s[-1]
    return casadi.sumsqr(3 - 4 * x[:-4]) + casadi.sumsqr(band)


def cragglvy(x: Any) -> Any:
    a, b, c, d = x[:-2:2], x[1:-2:2], x[2::2], x[3::2]
    fourth = (casadi.exp(a) - b) ** 4 + (casadi.tan(c - d) + c - d) ** 4
    return casadi.sum1(fourth + 100 * (b - c) ** 6 + a**8 + (d - 1) ** 2)


def edensch(x: Any) -> Any:
    a, b = x[:-1] - 2, x[1:]
    return 16 + casadi.sum1(a**4 + (a * b) ** 2 + (b + 1) ** 2)


def srosenbr(x: Any) -> Any:
    return 100 * casadi.sumsqr(x[1::2] - x[::2] ** 2) + casadi.sumsqr(x[::2] - 1)


MODELS = {model.__name__: model for model in (arwhead, bdqrtic, cragglvy, edensch, srosenbr)}


def solve(task: Task) -> Answer:
    name, n = task.path.stem, task.settings["n"]
    x = casadi.MX.sym("x", n)
    options = {
        "print_time": False,
        "calc_lam_p": False,
        "no_nlp_grad": True,
        "ipopt": {"print_level": 0, "sb": "yes", "tol": 1e-6},
    }
    solver = casadi.nlpsol("solver", "ipopt", {"x": x, "f": MODELS[name](x)}, options)
    return {"x": np.ravel(solver(x0=FUNCTIONS[name].start(n))["x"].full())}
