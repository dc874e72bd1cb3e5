"""The arc-flow model on HiGHS."""

import numpy as np
from scipy import sparse

from racing import highs
from racing.cutstock.graph import build, patterns
from racing.cutstock.problem import plan, read
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    problem = read(task.path)
    graph = build(problem)
    count = len(graph.tail)
    arcs, ones = np.arange(count, dtype=np.int32), np.ones(count)
    entering = sparse.csr_array((ones, (graph.head, arcs)), (graph.nodes, count))
    leaving = sparse.csr_array((ones, (graph.tail, arcs)), (graph.nodes, count))
    cutting = sparse.csr_array((ones, (graph.width, arcs)))[list(problem.demand)]
    matrix = sparse.vstack([(entering - leaving)[1:-1], cutting])
    balance, demand = np.zeros(graph.nodes - 2), np.array(list(problem.demand.values()))
    rows = np.r_[balance, demand], np.r_[balance, demand + np.inf]
    model = highs.load(ones * (graph.tail == 0), (0 * ones, np.inf * ones), matrix, rows, 1)
    model.changeColsIntegrality(count, arcs, ones.astype(np.uint8))
    model.setOptionValue("time_limit", task.settings["limit"])
    model.setOptionValue("random_seed", task.seed)
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("mip_abs_gap", 0.99)  # rolls are whole
    model.setOptionValue("mip_lp_solver", "ipm")  # the relaxation is very degenerate
    task.start_clock()
    model.run()
    solution = model.getSolution()
    found = patterns(graph, np.array(solution.col_value)) if solution.value_valid else []
    return plan(found, highs.is_optimal(model))
