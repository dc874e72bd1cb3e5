"""Pyfrontier. It has no reference set, so we call what its fit() calls for each unit."""

import numpy as np
from Pyfrontier.domain import DMUSet
from Pyfrontier.solver import EnvelopeSolver

from racing.dea.problem import read, scores
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    x, y = read(task.path)
    task.start_clock()
    solver = EnvelopeSolver("in", "VRS", DMUSet(x, y, np.arange(len(x))))
    found = [solver._solve_problem(unit).score for unit in range(task.settings["sample"])]
    return scores(np.array(found), len(x))
