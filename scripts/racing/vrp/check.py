"""A plan's feasibility and its gap to the best known cost."""

import math
from pathlib import Path

from racing.heat import Finding, require
from racing.task import Answer, Array
from racing.vrp.problem import Problem, read

SLACK = 1e-6


def duration(problem: Problem, path: list[int], legs: Array) -> float:
    """The least, over all departures that keep the windows."""
    start, latest = problem.windows[path[0]]
    clock, waited, delay = start, 0.0, latest - start
    for before, node, leg in zip(path, path[1:], legs, strict=False):
        opens, closes = problem.windows[node]
        clock += problem.service[before] + leg
        require(clock <= closes + SLACK, f"node {node + 1} is reached late")
        delay = min(delay, waited + closes - clock)
        waited += max(0.0, opens - clock)
        clock = max(clock, opens)
    return float(clock - start - min(delay, waited))


def cost(problem: Problem, visits: Array) -> float:
    customers = list(range(problem.depots, len(problem.demand)))
    require(sorted(visits[:, 1]) == customers, "not every customer is served exactly once")
    distances, total = problem.distances(), 0.0
    for number in set(visits[:, 0]):
        require(0 <= number < len(problem.vehicles), "too many vehicles")
        vehicle = problem.vehicles[number]
        path = [vehicle.depot, *visits[visits[:, 0] == number, 1], vehicle.depot]
        legs = distances[path[:-1], path[1:]]
        require(problem.demand[path].sum() <= vehicle.capacity, "a vehicle is overloaded")
        require(
            duration(problem, path, legs) <= vehicle.max_duration + SLACK, "a route is too long"
        )
        total += vehicle.fixed_cost + vehicle.distance_cost * math.fsum(legs)
    return total


def check(path: Path, rounding: str, best: float, answer: Answer) -> Finding:
    if len(answer["visits"]) == 0:
        return Finding(note="no feasible plan", accurate=False)
    total = cost(read(path, rounding), answer["visits"])
    return Finding(round(100 * (total / best - 1), 6) + 0.0, f"cost {total:.3f}")
