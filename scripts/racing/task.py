"""What a peer is given and gives back. This file is loaded in the peers' environments too."""

import csv
import signal
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Answer: TypeAlias = dict[str, Any]  # numbers and arrays, by name


@dataclass
class Task:
    path: Path
    settings: dict[str, Any]
    variant: str
    seed: int
    threads: int
    cap: float
    started: float = 0.0
    reading: float = 0.0

    def start_clock(self) -> None:
        """A peer calls this again to leave what it has done so far out of its time."""
        signal.setitimer(signal.ITIMER_REAL, self.cap)  # unhandled, it ends compiled code too
        self.started = time.perf_counter()

    def seconds(self) -> float:
        return time.perf_counter() - self.started

    def end_reading(self) -> None:
        self.reading = self.seconds()


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="," if path.suffix == ".csv" else "\t"))
