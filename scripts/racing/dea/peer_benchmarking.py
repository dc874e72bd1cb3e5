"""R's Benchmarking, where the system has it. R times the one call."""

import subprocess

import numpy as np

from racing.dea.problem import read, scores
from racing.task import Answer, Task

PROGRAM = """
x <- as.matrix(read.table("x")); y <- as.matrix(read.table("y"))
some <- seq_len(as.integer(commandArgs(TRUE)[1]))
library(Benchmarking)
time <- system.time(
    found <- dea(x[some, ], y[some, ], RTS = "vrs", XREF = x, YREF = y, FAST = TRUE))
writeLines(sprintf("%.17g", c(time[["elapsed"]], found)), "found")
"""


def solve(task: Task) -> Answer:
    x, y = read(task.path)
    np.savetxt("x", x)
    np.savetxt("y", y)
    with open("score.R", "w") as file:
        file.write(PROGRAM)
    subprocess.run(["Rscript", "score.R", str(task.settings["sample"])], check=True)
    found = np.loadtxt("found")
    return scores(found[1:], len(x)) | {"seconds": found[0]}
