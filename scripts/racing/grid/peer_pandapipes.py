"""pandapipes' flow, with the gas that ga-plan is given.

Its Colebrook law holds at every Reynolds number; for `darcy` it is given a laminar range.
"""

from typing import Any

import numpy as np
import pandapipes
from pandapipes.properties import fluids

from racing.grid.network import GAS, State, as_planned, column
from racing.task import Answer, Array, Task

LAMINAR_BELOW = 2300
COLEBROOK = pandapipes.Colebrook(tolerance=1e-9, max_iter=500)


class LaminarOrColebrook:
    def compute_lambda_and_dlambda_dre(self, roughness: Array, re: Array) -> tuple[Array, Array]:
        factor, slope = COLEBROOK.compute_lambda_and_dlambda_dre(roughness, re)
        laminar = re < LAMINAR_BELOW
        return np.where(laminar, 64 / re, factor), np.where(laminar, -64 / re**2, slope)


def gas() -> Any:
    fluid = fluids.call_lib("hgas")  # for the properties that a flow without heat does not use
    for name in ("density", "viscosity"):
        fluid.add_property(name, fluids.FluidPropertyConstant(GAS[name]), warn_on_duplicates=False)
    for name, given in (
        ("compressibility", fluids.FluidPropertyLinear(GAS["z-slope"], 1)),
        ("der_compressibility", fluids.FluidPropertyConstant(GAS["z-slope"])),
    ):
        fluid.add_property(name, given, warn_on_duplicates=False)
    return fluid


def pressures(state: State, friction: str) -> Array:
    net, number = pandapipes.create_empty_network(fluid=gas()), state.numbers()
    kelvin = 273.15 + GAS["temperature"]
    pandapipes.create_junctions(net, len(number), max(column(state.sources, "bar")), kelvin)
    for source in state.sources:
        pandapipes.create_ext_grid(net, number[source["node"]], float(source["bar"]), kelvin)
    pandapipes.create_pipes_from_parameters(
        net,
        [number[line["from"]] for line in state.lines],
        [number[line["to"]] for line in state.lines],
        length_km=column(state.lines, "length_km"),
        inner_diameter_mm=column(state.lines, "diameter_mm"),
        k_mm=column(state.lines, "roughness_mm"),
    )
    mass = np.array(column(state.loads, "flow_m3h")) * GAS["density"] / 3600
    pandapipes.create_sinks(net, [number[load["node"]] for load in state.loads], mass)
    pandapipes.pipeflow(
        net,
        friction_model=LaminarOrColebrook() if friction == "darcy" else COLEBROOK,
        ambient_temperature=kelvin,
        tol_p=1e-10,
        tol_m=1e-10,
        max_iter_hyd=100,
        use_numba=False,
    )
    return np.asarray(net.res_junction.p_bar)


def solve(task: Task) -> Answer:
    states = as_planned(task.path.parent, task.settings["plan"])
    return {f"levels {state.name}": pressures(state, task.settings["friction"]) for state in states}
