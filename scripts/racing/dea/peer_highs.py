"""One envelopment model on HiGHS, changed for each unit and solved from the last basis."""

import numpy as np

from racing import highs
from racing.dea.problem import read, scores
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    x, y = read(task.path)
    (count, m), s = x.shape, y.shape[1]
    task.start_clock()
    # The first column is the score.
    matrix = np.c_[np.r_[-x[0], np.zeros(s + 1)], np.c_[x, y, np.ones(count)].T]
    rows = np.r_[np.full(m, -np.inf), y[0], 1], np.r_[np.zeros(m), np.full(s, np.inf), 1]
    columns = np.zeros(count + 1), np.full(count + 1, np.inf)
    model = highs.load(np.r_[1.0, np.zeros(count)], columns, matrix, rows, task.threads)
    model.setOptionValue("presolve", "off")
    found = []
    for unit in range(task.settings["sample"]):
        for i in range(m):
            model.changeCoeff(i, 0, -x[unit, i])
        for r in range(s):
            model.changeRowBounds(m + r, y[unit, r], np.inf)
        found.append(highs.minimum(model))
    return scores(np.array(found), count)
