"""HGS-CVRP with its defaults. It gets the coordinates, which its SWAP* needs."""

import hygese

from racing.task import Answer, Task
from racing.vrp.problem import plan, read_task


def solve(task: Task) -> Answer:
    problem = read_task(task)
    x, y = (problem.places - problem.places.min(axis=0)).T
    data = {
        "x_coordinates": x,
        "y_coordinates": y,
        "distance_matrix": problem.distances(),
        "demands": problem.demand,
        "vehicle_capacity": problem.vehicles[0].capacity,
    }
    parameters = hygese.AlgorithmParameters(timeLimit=task.settings["limit"], seed=task.seed)
    solver = hygese.Solver(parameters, verbose=False)
    task.start_clock()
    return plan(dict(enumerate(solver.solve_cvrp(data).routes)))
