"""SciPy's curve_fit with the Jacobian written out, in the layout that MINPACK takes as it is."""

import numpy as np
from scipy.optimize import curve_fit

from racing.newton.curve import START, curve, slopes
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    with task.path.open() as file:  # given a name, NumPy would first import its decompressors
        x, y = np.loadtxt(file, delimiter=",", skiprows=1).T.copy()
    task.end_reading()
    return {"x": curve_fit(curve, x, y, list(START.values()), jac=slopes, col_deriv=True)[0]}
