"""OR-Tools' guided local search, with matrices in place of callbacks into Python."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from racing.task import Answer, Task
from racing.vrp.problem import plan, read_task


def solve(task: Task) -> Answer:
    problem = read_task(task)
    fleet, capacity = problem.ample_fleet(), int(problem.vehicles[0].capacity)
    manager = pywrapcp.RoutingIndexManager(len(problem.demand), fleet, 0)
    model = pywrapcp.RoutingModel(manager)
    distance = model.RegisterTransitMatrix(problem.whole(problem.distances()).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(distance)
    demand = model.RegisterUnaryTransitVector(problem.demand.astype(int).tolist())
    model.AddDimension(demand, 0, capacity, True, "load")
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_SAVINGS
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromSeconds(task.settings["limit"])
    model.CloseModelWithParameters(search)
    task.start_clock()
    solution = model.SolveWithParameters(search)
    routes: dict[int, list[int]] = {}
    for vehicle in range(fleet if solution else 0):
        index = model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            routes.setdefault(vehicle, []).append(manager.IndexToNode(index))
    return plan(routes)
