"""Reads the triplets that make-blcp writes, with Arrow, the fastest reader that Python has."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute, csv
from scipy import sparse

from racing.task import Array


@dataclass(frozen=True)
class Problem:
    matrix: Any
    q: Array
    lower: Array
    upper: Array


def read(path: Path, threads: int = 1) -> Problem:
    types = {"i": pyarrow.int32(), "j": pyarrow.string(), "value": pyarrow.float64()}
    triplets = csv.read_csv(
        path,
        csv.ReadOptions(column_names=list(types), use_threads=threads > 1),
        csv.ParseOptions(delimiter=" "),
        csv.ConvertOptions(column_types=types),
    )
    n = compute.max(triplets["i"]).as_py()
    is_entry = compute.ascii_is_decimal(triplets["j"])
    entries, others = triplets.filter(is_entry), triplets.filter(compute.invert(is_entry))

    def vector(name: str, default: float) -> Array:
        given = others.filter(compute.equal(others["j"], name))
        numbers = np.full(n, default)
        numbers[given["i"].to_numpy() - 1] = given["value"].to_numpy()
        return numbers

    places = entries["i"].to_numpy() - 1, entries["j"].cast("int32").to_numpy() - 1
    matrix = sparse.csr_matrix((entries["value"].to_numpy(), places), (n, n))
    return Problem(matrix, vector("q", 0.0), vector("lower", 0.0), vector("upper", np.inf))
