"""Reads the units that scripts/make-units writes."""

from pathlib import Path

import numpy as np

from racing.task import Answer, Array


def read(path: Path) -> tuple[Array, Array]:
    """Inputs and outputs, a row for each unit."""
    header, *lines = path.read_text().splitlines()
    names = header.split(",")
    figures = np.loadtxt(lines, delimiter=",", usecols=range(1, len(names)))
    inputs = sum(name.startswith("(I)") for name in names)
    return figures[:, :inputs], figures[:, inputs:]


def scores(first: Array, count: int) -> Answer:
    """The answer of a peer that scored only the first units."""
    return {"scores": np.r_[first, np.full(count - len(first), np.nan)], "sample": len(first)}
