"""pandapower's Newton-Raphson flow in each state."""

import numpy as np
import pandapower

from racing.grid.network import Row, State, as_planned, as_run_today, column
from racing.task import Answer, Task

# Tighter first: on lines of almost no impedance, rounding keeps the mismatch above it.
TOLERANCES_MVA = (1e-9, 1e-7, 1e-5)


def ohms(line: Row, part: str) -> float:
    if f"{part}_ohm" in line:
        return float(line[f"{part}_ohm"])
    return float(line[f"{part}_ohm_km"]) * float(line["length_km"])


def flow(state: State) -> Answer:
    net, number = pandapower.create_empty_network(), state.numbers()
    kv = max(column(state.sources, "kv"))
    pandapower.create_buses(net, len(number), kv)
    for source in state.sources:
        pandapower.create_ext_grid(net, number[source["node"]], vm_pu=float(source["kv"]) / kv)
    lines = []
    for line in state.lines:
        if ohms(line, "r") or ohms(line, "x"):
            lines.append(line)
        else:
            pandapower.create_switch(net, number[line["from"]], number[line["to"]], "b")
    pandapower.create_lines_from_parameters(
        net,
        [number[line["from"]] for line in lines],
        [number[line["to"]] for line in lines],
        length_km=1,
        r_ohm_per_km=[ohms(line, "r") for line in lines],
        x_ohm_per_km=[ohms(line, "x") for line in lines],
        c_nf_per_km=0,
        max_i_ka=1,
    )
    p, q = (np.array(column(state.loads, name)) / 1000 for name in ("p_kw", "q_kvar"))
    pandapower.create_loads(net, [number[load["node"]] for load in state.loads], p, q)
    for tolerance in TOLERANCES_MVA:
        try:
            pandapower.runpp(net, init="flat", tolerance_mva=tolerance, numba=False)
        except pandapower.LoadflowNotConverged:
            continue
        return {
            f"levels {state.name}": net.res_bus.vm_pu.to_numpy(),
            f"loss {state.name}": 1000 * net.res_line.pl_mw.sum(),
        }
    raise RuntimeError(f"no convergence in state {state.name}")


def solve(task: Task) -> Answer:
    case, plan = task.path.parent, task.settings.get("plan")
    states = as_planned(case, plan) if plan else [as_run_today(case)]
    return {name: figures for state in states for name, figures in flow(state).items()}
