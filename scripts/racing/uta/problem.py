"""Reads the alternatives that scripts/make-alternatives writes."""

from pathlib import Path

import numpy as np

from racing.task import Array

SEGMENTS = 4
DELTA = 0.001


def read(path: Path) -> tuple[Array, Array]:
    """The impacts, and the last column: a rank or a class, or 0 for none."""
    rows = [line.split(",") for line in path.read_text().splitlines()[1:]]
    impacts = np.array([row[1:-2] for row in rows], dtype=float)
    return impacts, np.array([int(row[-1] or 0) for row in rows])


def best_first(ranks: Array) -> Array:
    order = np.argsort(ranks)[np.count_nonzero(ranks == 0) :]
    if (np.diff(ranks[order]) == 0).any():
        raise ValueError("the race's programmes take no ties")
    return order
