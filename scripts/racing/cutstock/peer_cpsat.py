"""The arc-flow model on CP-SAT."""

import numpy as np
from ortools.sat.python import cp_model

from racing.cutstock.graph import build, patterns
from racing.cutstock.problem import plan, read
from racing.task import Answer, Task

# Its full portfolio, which proves more than one worker does even on one core.
WORKERS = 8


def solve(task: Task) -> Answer:
    problem = read(task.path)
    graph = build(problem)
    model, pieces = cp_model.CpModel(), sum(problem.demand.values())
    flow = [model.new_int_var(0, problem.demand.get(width, pieces), "") for width in graph.width]
    entering: list[list[object]] = [[] for _ in range(graph.nodes)]
    leaving: list[list[object]] = [[] for _ in range(graph.nodes)]
    cutting: dict[int, list[object]] = {}
    for arc, tail, head, width in zip(flow, graph.tail, graph.head, graph.width, strict=True):
        leaving[tail].append(arc)
        entering[head].append(arc)
        cutting.setdefault(width, []).append(arc)
    total = cp_model.LinearExpr.sum
    for node in range(1, graph.nodes - 1):
        model.add(total(entering[node]) == total(leaving[node]))
    for width, quantity in problem.demand.items():
        model.add(total(cutting[width]) >= quantity)
    model.minimize(total(leaving[0]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = task.settings["limit"]
    solver.parameters.random_seed = task.seed
    solver.parameters.num_workers = WORKERS
    task.start_clock()
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return plan([], proven=False)
    values = np.array(solver.response_proto.solution)
    return plan(patterns(graph, values), status == cp_model.OPTIMAL)
