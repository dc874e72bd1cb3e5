"""dea: input scores under variable returns, of 5,000 synthetic units with 3 inputs and 3 outputs.

Our time is the whole process: reading, both stages, the proofs and writing. A peer's leaves out
reading and writing, and is for the first stage alone, but for Pyfrontier, which always does both.
A slow peer scores the first units, which are in random order, against all; its time is scaled up.
"""

from functools import partial
from pathlib import Path

import numpy as np

from racing.agreement import compare
from racing.course import Course
from racing.dea.check import ACCURACY, check, proven_scores
from racing.heat import Heat, Peer
from racing.table import Table
from racing.task import Answer, read_rows

PARTS = ("scores",)
UNITS = 5000

# The name, the package, the module, and the units scored in a full and in a quick race.
PEERS = (
    ("benchmarking", "Benchmarking", "peer_benchmarking", 1000, 200),
    ("highs", "highspy", "peer_highs", UNITS, 500),
    ("dealib", "dealib", "peer_dealib", 300, 50),
    ("pyfrontier", "pyfrontier", "peer_pyfrontier", 5, 1),
)


def parse(folder: Path) -> Answer:
    return {"scores": np.array([float(row["efficiency"]) for row in read_rows(folder / "out")])}


def run(course: Course, table: Table, part: str) -> None:
    path = course.make(".csv", "make-units", UNITS, 3, 3)
    judge = partial(check, proven_scores(path))
    command = ["dea", "--rts", "vrs"]
    heat = Heat(f"{UNITS} units", path, command, parse, judge, course.cap(90, 20))
    samples = {name: quick if course.quick else full for name, _, _, full, quick in PEERS}
    peers = [
        Peer(name, package, module, once=True, settings={"sample": samples[name]})
        for name, package, module, _, _ in PEERS
    ]
    records = course.run([heat], peers, course.threads)
    for record in records:
        if (sample := samples.get(record.solver, UNITS)) < UNITS and record.seconds > 0:
            record.seconds *= UNITS / sample
            record.note = f"{record.note}; time scaled up from {sample} units".lstrip("; ")
    table.times(records)
    compare(course, table, heat, records, "scores", ACCURACY)
    table.speed_target(records, 100)
