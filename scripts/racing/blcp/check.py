"""The natural residual of z, which is 0 just at a solution."""

from pathlib import Path

import numpy as np

from racing.blcp.problem import read
from racing.heat import Finding, require
from racing.task import Answer

# Of the largest q. A peer is asked for the first, and its time counts if it reaches the second.
ASKED, ACCEPTED = 1e-6, 1e-4


def check(path: Path, answer: Answer) -> Finding:
    problem, z = read(path), answer["z"]
    require(z.shape == problem.q.shape, "the solution has another length")
    w = problem.q + problem.matrix @ z
    residual = float(np.abs(np.clip(w, z - problem.upper, z - problem.lower)).max())
    accurate = bool(residual <= ACCEPTED * np.abs(problem.q).max())
    return Finding(residual, f"residual {residual:.1e}", accurate)
