"""pyDecision's UTADIS I. It returns the model, from which the error follows."""

import numpy as np
from pyDecision.algorithm import utadis_i_method

from racing.task import Answer, Task
from racing.uta.problem import DELTA, SEGMENTS, read


def solve(task: Task) -> Answer:
    impacts, classes = read(task.path)
    task.start_clock()
    model = utadis_i_method(impacts, classes, ai=SEGMENTS + 1, delta=DELTA, s=0, verbose=False)
    values, limits = model["utilities_train"], np.r_[np.inf, model["thresholds"], -np.inf]
    misses = np.r_[limits[classes] - values, values + DELTA - limits[classes - 1]]
    return {"error": np.maximum(misses, 0).sum()}
