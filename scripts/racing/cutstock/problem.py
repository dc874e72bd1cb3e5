"""Reads BPPLIB's cutting-stock format."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from racing.task import Answer


@dataclass(frozen=True)
class Problem:
    stock: int
    demand: dict[int, int]  # by width, the widest first


def read(path: Path) -> Problem:
    _, stock, *numbers = map(int, path.read_text().split())
    demand: Counter[int] = Counter()
    for width, quantity in zip(numbers[::2], numbers[1::2], strict=True):
        demand[width] += quantity
    return Problem(stock, dict(sorted(demand.items(), reverse=True)))


def plan(patterns: list[tuple[int, list[int]]], proven: bool) -> Answer:
    """The answer of every side, from each pattern's runs and widths."""
    cuts = [(number, width) for number, (_, widths) in enumerate(patterns) for width in widths]
    return {
        "runs": np.array([runs for runs, _ in patterns], dtype=int),
        "cuts": np.array(cuts, dtype=int).reshape(-1, 2),
        "proven": proven,
    }
