"""SciPy's minimisers. Their own tests are off: they run just until the value is good enough."""

from typing import Any

import numpy as np
from scipy.optimize import minimize

from racing.newton.functions import FUNCTIONS, Function, Product
from racing.task import Answer, Array, Task


class Hessian:
    """Keeps the last point's Hessian, as SciPy asks for many products at each."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.point: Array | None = None
        self.product: Product = np.zeros_like

    def times(self, x: Array, v: Array) -> Array:
        if x is not self.point:
            self.point, self.product = x, self.function.hessian(x)
        return self.product(v)


def solve(task: Task) -> Answer:
    def stop_at_goal(intermediate_result: Any) -> None:
        if intermediate_result.fun <= task.settings["goal"]:
            raise StopIteration

    function = FUNCTIONS[task.path.stem]
    is_newton = task.variant == "trust-krylov"
    found = minimize(
        function.value_and_gradient,
        function.start(task.settings["n"]),
        method=task.variant,
        jac=True,
        hessp=Hessian(function).times if is_newton else None,
        callback=stop_at_goal,
        options={"gtol": 0} if is_newton else {"gtol": 0, "ftol": 0},
    )
    return {"x": found.x}
