"""blcp: convex problems of a million variables, from the file of triplets to the solution.

Our time is the whole process. A peer's includes reading the same file, which the table also gives
apart, and leaves out writing. The peers are asked for a far larger residual than blcp reaches.
"""

from functools import partial
from pathlib import Path

import numpy as np

from racing.blcp.check import ASKED, check
from racing.course import Course
from racing.heat import Heat, Peer
from racing.record import OURS
from racing.table import Table, all_are, by_solver
from racing.task import Answer

# make-blcp's size in a full and in a quick race, and its power that is n.
PARTS = {"dominant": (1_000_000, 100_000, 1), "obstacle": (1000, 200, 2)}
PEERS = (
    Peer("l-bfgs-b", "scipy", "peer_scipy", once=True),
    Peer("osqp", "osqp", "peer_osqp", once=True),
    Peer("highs", "highspy", "peer_highs", once=True),
)


def parse(folder: Path) -> Answer:
    return {"z": np.loadtxt(folder / "out", skiprows=1, usecols=1)}


def run(course: Course, table: Table, part: str) -> None:
    full, quick, power = PARTS[part]
    size = quick if course.quick else full
    path, case = course.make(".txt", "make-blcp", part, size), f"{part}, n = {size**power}"
    cap, settings = course.cap(50, 5), {"tolerance": ASKED}
    heat = Heat(case, path, ["blcp"], parse, partial(check, path), cap, settings)
    records = course.run([heat], PEERS, course.threads, once=part == "obstacle")
    table.times(records)
    fastest = table.speed_target(records, 2)
    aim = "below 1 of the fastest peer's residual"
    if fastest and all_are(fastest, "ok", "inaccurate"):
        own, theirs = max(run.value for run in by_solver(records)[OURS]), fastest[0].value
        ratio = own / theirs if theirs else None
        table.target(case, aim, ratio, own < theirs, f"against {fastest[0].solver}")
    else:
        table.target(case, aim, None, None, "no two answers to compare")
