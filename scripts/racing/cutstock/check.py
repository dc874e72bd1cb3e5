"""Recounts a plan, and holds a claim of proof against the known optimum."""

from pathlib import Path

import numpy as np

from racing.cutstock.problem import read
from racing.heat import Finding, require
from racing.task import Answer

PROVEN = "proven"


def check(path: Path, optimum: int, answer: Answer) -> Finding:
    """The figure is the rolls above the optimum. Spare pieces are trim."""
    problem, runs = read(path), answer["runs"]
    if len(runs) == 0:
        return Finding(note="no plan")
    pattern, width = answer["cuts"].T
    require(runs.min() > 0, "a pattern has no runs")
    require(np.bincount(pattern, width).max() <= problem.stock, "a pattern is too wide")
    for ordered, quantity in problem.demand.items():
        require(runs[pattern[width == ordered]].sum() >= quantity, f"too few of width {ordered}")
    excess = int(runs.sum()) - optimum
    require(excess >= 0, "the plan beats the known optimum")
    require(excess == 0 or not answer["proven"], f"{runs.sum()} rolls are called optimal")
    return Finding(float(excess), PROVEN if answer["proven"] else "unproven")
