"""PyVRP with its defaults. Loads, times and costs are all scaled, as its own reader does."""

import math
from typing import Any

import pyvrp
from pyvrp.stop import MaxRuntime

from racing.task import Answer, Task
from racing.vrp.problem import SCALES, Problem, Vehicle, plan, read_task


def build(problem: Problem, kinds: dict[Vehicle, list[int]]) -> Any:
    def whole(**numbers: float) -> dict[str, int]:
        scale = SCALES[problem.rounding]
        return {name: round(x * scale) for name, x in numbers.items() if math.isfinite(x)}

    windows = [whole(tw_early=opens, tw_late=closes) for opens, closes in problem.windows]
    demand, service = problem.whole(problem.demand), problem.whole(problem.service)
    clients = [
        pyvrp.Client(node, [demand[node]], service_duration=service[node], **windows[node])
        for node in range(problem.depots, len(demand))
    ]
    fleet = [
        pyvrp.VehicleType(
            len(numbers),
            [whole(load=kind.capacity)["load"]],
            start_depot=kind.depot,
            end_depot=kind.depot,
            unit_distance_cost=round(kind.distance_cost),
            **whole(fixed_cost=kind.fixed_cost, shift_duration=kind.max_duration),
            **windows[kind.depot],
        )
        for kind, numbers in kinds.items()
    ]
    locations = [pyvrp.Location(x, y) for x, y in problem.places]
    depots = [pyvrp.Depot(node, **windows[node]) for node in range(problem.depots)]
    matrix = problem.whole(problem.distances())
    return pyvrp.ProblemData(locations, clients, depots, fleet, [matrix], [matrix])


def solve(task: Task) -> Answer:
    problem = read_task(task)
    kinds: dict[Vehicle, list[int]] = {}
    for number, vehicle in enumerate(problem.vehicles):
        kinds.setdefault(vehicle, []).append(number)
    data = build(problem, kinds)
    task.start_clock()
    stop = MaxRuntime(task.settings["limit"])
    best = pyvrp.solve(data, stop, seed=task.seed, collect_stats=False).best
    idle = list(kinds.values())
    routes = {}
    for route in best.routes() if best.is_feasible() else []:
        nodes = [problem.depots + visit.idx for visit in route if visit.is_client()]
        routes[idle[route.vehicle_type()].pop()] = nodes
    return plan(routes)
