"""dealib, with all units as the reference set."""

import dealib

from racing.dea.problem import read, scores
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    x, y = read(task.path)
    sample = task.settings["sample"]
    task.start_clock()
    found = dealib.dea(x[:sample].copy(), y[:sample].copy(), rts="vrs", xref=x, yref=y)
    return scores(found.eff, len(x))
