"""Holds ga-plan's levels and losses against a referee's."""

import math
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from racing.grid.network import State, as_planned, column
from racing.heat import Finding, require
from racing.task import Answer, read_rows

LEAST_DROP = 1e-8  # bar: a smaller one is lost in the twelve digits of a level


def check_radial(state: State) -> None:
    number = state.numbers()
    ends = np.array([(number[line["from"]], number[line["to"]]) for line in state.lines]).T
    graph = sparse.coo_array((np.ones(len(state.lines)), tuple(ends)), (len(number), len(number)))
    trees, tree = connected_components(graph, directed=False)
    require(len(state.lines) == len(number) - trees, f"state {state.name} has a loop")
    fed = {tree[number[source["node"]]] for source in state.sources}
    require(len(fed) == len(state.sources), f"state {state.name} joins two sources")
    for load in state.loads:
        idle = not any(float(load.get(name, 0)) for name in ("p_kw", "q_kvar", "flow_m3h"))
        require(idle or tree[number[load["node"]]] in fed, f"node {load['node']} is not fed")


def read_plan(case: Path, folder: Path) -> Answer:
    return {
        "states": as_planned(case, folder),
        "nodes": read_rows(folder / "nodes.tsv"),
        "lines": read_rows(folder / "lines.tsv"),
    }


def check_plan(case: Path, plan: Answer) -> Finding:
    stages = {row["state"] for row in read_rows(case / "loads.csv") if "state" in row}
    planned = {state.name.rpartition("/")[2] for state in plan["states"]}
    require(planned and stages <= planned, "a state has no network")
    for state in plan["states"]:
        check_radial(state)
    return Finding(note="radial, and every load is fed")


def levels(plan: Answer, referee: Answer, state: State) -> list[tuple[float, float]]:
    """Ours and the referee's at each node that it finds fed."""
    ours = {row["node"]: row["level"] for row in plan["nodes"] if row["state"] == state.name}
    theirs = zip(state.numbers(), referee[f"levels {state.name}"], strict=True)
    return [
        (math.inf if ours.get(node, "NA") == "NA" else float(ours[node]), float(level))
        for node, level in theirs
        if not math.isnan(level)
    ]


def voltage_difference(plan: Answer, referee: Answer) -> float:
    return max(abs(a - b) for state in plan["states"] for a, b in levels(plan, referee, state))


def loss_difference(plan: Answer, referee: Answer) -> float:
    """In percent, of each state's total."""
    worst = 0.0
    for state in plan["states"]:
        closed = [r for r in plan["lines"] if r["state"] == state.name and r["closed"] == "1"]
        ratio = sum(column(closed, "loss_kw")) / float(referee[f"loss {state.name}"])
        worst = max(worst, 100 * abs(ratio - 1))
    return worst


def drop_difference(plan: Answer, referee: Answer) -> float:
    """In percent, of each node's own drop."""
    return max(
        100 * abs(ours - theirs) / max(max(column(state.sources, "bar")) - theirs, LEAST_DROP)
        for state in plan["states"]
        for ours, theirs in levels(plan, referee, state)
    )
