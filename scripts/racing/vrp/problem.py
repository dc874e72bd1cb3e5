"""Reads the Euclidean problems of VRPLIB and Solomon. Nodes count from 0, depots first."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from racing.task import Array, Task

# What makes the distances whole numbers, or nearly, for peers that take no others.
SCALES = {"nearest": 1, "trunc1": 10, "milli": 1000, "none": 1000}


@dataclass(frozen=True)
class Vehicle:
    capacity: float
    depot: int = 0
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    max_duration: float = math.inf


@dataclass(frozen=True)
class Problem:
    places: Array
    demand: Array
    service: Array
    windows: Array
    depots: int
    vehicles: list[Vehicle]
    rounding: str

    def distances(self) -> Array:
        x, y = self.places.T
        exact = np.hypot(x[:, None] - x, y[:, None] - y)
        scale = SCALES[self.rounding]
        half = 0.0 if self.rounding == "trunc1" else 0.5
        rounded: Array = np.floor(exact * scale + half) / scale
        return exact if self.rounding == "none" else rounded

    def whole(self, numbers: Array) -> Array:
        return np.asarray(np.rint(numbers * SCALES[self.rounding]), dtype=np.int64)

    def ample_fleet(self) -> int:
        """For peers that slow down with each idle vehicle; the rule is that of HGS-CVRP."""
        return math.ceil(1.3 * float(self.demand.sum()) / self.vehicles[0].capacity) + 3


def read_solomon(lines: list[list[str]], rounding: str) -> Problem:
    numeric = [words for words in lines if words[0].isdigit()]
    count, capacity = numeric[0]
    nodes = np.array(numeric[1:], dtype=float)
    fleet = [Vehicle(float(capacity))] * int(count)
    return Problem(nodes[:, 1:3], nodes[:, 3], nodes[:, 6], nodes[:, 4:6], 1, fleet, rounding)


def read_vrplib(lines: list[list[str]], rounding: str) -> Problem:
    keys: dict[str, str] = {}
    sections: dict[str, list[list[float]]] = {}
    for words in lines:
        if words[0].endswith("_SECTION"):
            rows = sections[words[0].removesuffix("_SECTION")] = []
        elif words[0][0].isalpha():
            keys[words[0]] = words[-1]
        elif words[0] != "-1":
            rows.append([float(word) for word in words[1:]])

    def column(name: str, count: int, default: float) -> Array:
        if name in sections:
            return np.array(sections[name])[:, 0]
        return np.full(count, float(keys.get(name, default)))

    size, depots = int(keys["DIMENSION"]), len(sections["DEPOT"])
    count = int(keys.get("VEHICLES", size))
    fleet = [
        Vehicle(capacity, int(depot) - 1, fixed, unit, duration)
        for capacity, depot, fixed, unit, duration in zip(
            column("CAPACITY", count, math.inf),
            column("VEHICLES_DEPOT", count, 1),
            column("VEHICLES_FIXED_COST", count, 0),
            column("VEHICLES_UNIT_DISTANCE_COST", count, 1),
            column("VEHICLES_MAX_DURATION", count, math.inf),
            strict=True,
        )
    ]
    service = column("SERVICE_TIME", size, 0)
    service[:depots] = 0
    windows = np.array(sections.get("TIME_WINDOW", [[0, math.inf]] * size))
    places = np.array(sections["NODE_COORD"])
    return Problem(places, column("DEMAND", size, 0), service, windows, depots, fleet, rounding)


def read(path: Path, rounding: str) -> Problem:
    lines = [line.split() for line in path.read_text().replace(":", " ").splitlines()]
    reader = read_solomon if path.suffix == ".txt" else read_vrplib
    return reader([words for words in lines if words], rounding)


def read_task(task: Task) -> Problem:
    return read(task.path, task.settings["rounding"])


def plan(routes: dict[int, list[int]]) -> dict[str, Array]:
    """The answer of every side, from each vehicle's customers in order."""
    visits = [(vehicle, node) for vehicle, nodes in routes.items() for node in nodes]
    return {"visits": np.array(visits, dtype=int).reshape(-1, 2)}
