"""newton: from a model to its minimum at n = 100,000, and a fit to as many rows.

Our time is the whole process, from the model's text to the written solution. CasADi's runs from its
symbols to the solution in memory. SciPy's is the one call, which is told the minimum and stopped as
soon as it is near enough. In the fit every side reads the file.
"""

from functools import partial
from pathlib import Path

import numpy as np

from racing.course import Course
from racing.heat import Heat, Peer
from racing.newton.check import check, check_fit, goal, minimum
from racing.newton.curve import FORMULA, START, synthetic_rows
from racing.newton.functions import FUNCTIONS
from racing.table import Table
from racing.task import Answer, read_rows

PARTS = (*FUNCTIONS, "fit")
SIZE = 100_000
MODELS = Path(__file__).resolve().parents[3] / "examples/newton/models"

CASADI = Peer("casadi", "casadi", "peer_casadi", once=True)
SCIPY = (
    Peer("trust-krylov", "scipy", "peer_scipy", "trust-krylov"),
    Peer("l-bfgs-b", "scipy", "peer_scipy", "L-BFGS-B"),
)
CURVE_FIT = Peer("curve_fit", "scipy", "peer_curve_fit")
GNUPLOT = Peer("gnuplot", "gnuplot", "peer_gnuplot", once=True)


def parse(folder: Path) -> Answer:
    return {"x": np.array([float(row["value"]) for row in read_rows(folder / "out")])}


def run_fit(course: Course, table: Table) -> None:
    path = course.input_path("curve.csv")
    np.savetxt(path, synthetic_rows(SIZE), "%.6f", ",", header="x,y", comments="")
    start = ",".join(f"{name}={value}" for name, value in START.items())
    command = ["newton", "--fit", f"y = {FORMULA}", "--start", start]
    judge = partial(check_fit, path)
    heat = Heat(f"fit, {SIZE} rows", path, command, parse, judge, course.cap(30, 8))
    records = course.run([heat], [CURVE_FIT, GNUPLOT], course.threads)
    table.times(records)
    table.speed_target(records, 2)


def run(course: Course, table: Table, part: str) -> None:
    if part == "fit":
        run_fit(course, table)
        return
    least = minimum(FUNCTIONS[part], SIZE)
    judge = partial(check, FUNCTIONS[part], SIZE, least)
    settings = {"n": SIZE, "goal": goal(least, SIZE)}
    command, path = ["newton", "--set", f"n={SIZE}"], MODELS / f"{part}.mod"
    heat = Heat(f"{part}, n = {SIZE}", path, command, parse, judge, course.cap(30, 6), settings)
    records = course.run([heat], [CASADI, *SCIPY], course.threads)
    table.times(records)
    table.speed_target(records, 10, [CASADI.name])
    table.speed_target(records, 2, [peer.name for peer in SCIPY])
