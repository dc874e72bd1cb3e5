"""uta: synthetic alternatives on 20 criteria of 4 segments.

error    UTASTAR on a noisy ranking: the least error, the margin and the mean post-optimal model
ranges   the least and greatest value of each alternative over all compatible models
classes  UTADIS on noisy classes, the one method of the family that pyDecision has; it finds the
         least error alone, while uta does all that it does under `error`

Our time is the whole process. A peer's leaves out reading and writing.
"""

from functools import partial
from pathlib import Path

import numpy as np

from racing.agreement import compare
from racing.course import Course
from racing.heat import Heat, Peer
from racing.table import Table
from racing.task import Answer, read_rows
from racing.uta.check import ACCURACY, check, class_error, ranges, ranking_error
from racing.uta.problem import DELTA, SEGMENTS

# The alternatives in a full and in a quick race, those of them that are ranked, and the noise.
PARTS = {
    "error": (1000, 1000, 500, 0.1),
    "ranges": (1000, 300, 100, 0),
    "classes": (1000, 1000, 998, 0.1),
}
CRITERIA = 20
CLASSES = 4


def parse_error(folder: Path) -> Answer:
    return {"error": np.array(float(read_rows(folder / "out")[0]["error"]))}


def parse_ranges(folder: Path) -> Answer:
    rows = sorted(read_rows(folder / "out"), key=lambda row: int(row["alternative"][1:]))
    return {"ranges": np.array([(row["low"], row["high"]) for row in rows], dtype=float)}


def as_classes(path: Path, ranked: int) -> Path:
    """The ranked rows alone, in classes of equal size."""
    header, *lines = path.read_text().splitlines()
    rows = [line.rpartition(",") for line in lines[:ranked]]
    classed = [f"{cells},{1 + (int(rank) - 1) * CLASSES // ranked}" for cells, _, rank in rows]
    copy = path.with_suffix(".classes.csv")
    copy.write_text("\n".join([header.replace(",rank", ",class"), *classed, ""]))
    return copy


def run(course: Course, table: Table, part: str) -> None:
    full, quick, ranked, noise = PARTS[part]
    count = quick if course.quick else full
    path = course.make(".csv", "make-alternatives", count, CRITERIA, SEGMENTS, ranked, 1, noise)
    command = ["uta", "--segments", str(SEGMENTS), "--ignore", "hidden"]
    summary = ["--table", "summary", "--delta", str(DELTA)]
    peer = Peer("highs", "highspy", "peer_highs", part, once=part == "ranges")
    if part == "ranges":
        case, known, parse = f"ranges of {count}, {ranked} ranked", ranges(path), parse_ranges
    elif part == "error":
        case, known, parse = f"least error, {ranked} ranked", ranking_error(path), parse_error
        command += summary
    else:
        path, peer = as_classes(path, ranked), Peer("pydecision", "pydecision", "peer_pydecision")
        case, known, parse = f"least error, {ranked} in classes", class_error(path), parse_error
        command += [*summary, "--class", "class"]
    heat = Heat(case, path, command, parse, partial(check, known), course.cap(60, 15))
    records = course.run([heat], [peer], course.threads)
    table.times(records)
    compare(course, table, heat, records, next(iter(known)), ACCURACY)
    table.speed_target(records, 10)
