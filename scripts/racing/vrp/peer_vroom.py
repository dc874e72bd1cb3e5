"""VROOM. It runs all the starts of an exploration level whatever its limit, so the level is raised
from the lowest while time is left, and the best plan is kept."""

from datetime import timedelta
from typing import Any

import vroom

from racing.task import Answer, Task
from racing.vrp.problem import Problem, plan, read_task

LEVELS = (0, 2, 5)


def build(problem: Problem) -> Any:
    model = vroom.Input()
    model.set_durations_matrix("car", problem.whole(problem.distances()))
    capacity = [int(problem.vehicles[0].capacity)]
    for number in range(problem.ample_fleet()):
        model.add_vehicle(vroom.Vehicle(number, start=0, end=0, capacity=capacity))
    for node in range(1, len(problem.demand)):
        model.add_job(vroom.Job(node, location=node, delivery=[int(problem.demand[node])]))
    return model


def solve(task: Task) -> Answer:
    problem = read_task(task)
    models = {level: build(problem) for level in LEVELS}
    task.start_clock()
    found = []
    for level, model in models.items():
        left = task.settings["limit"] - task.seconds()
        if left < task.seconds():
            break
        found.append(model.solve(level, nb_threads=1, timeout=timedelta(seconds=left)))
    best = min(found, key=lambda solution: (solution.summary.unassigned, solution.summary.cost))
    steps = best.routes
    jobs = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
    return plan({} if best.summary.unassigned else {int(v): list(nodes) for v, nodes in jobs})
