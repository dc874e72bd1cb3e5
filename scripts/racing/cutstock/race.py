"""cutstock: the instances proven optimal, and the geometric mean of the seconds, on one core.

Our time is the whole process, with its search for fewer patterns. A peer's is its solver's alone:
reading, the graph and the model are left out, as compiled code would make short work of them.
A run without a proof counts as the limit.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from statistics import geometric_mean

from racing.course import Course
from racing.cutstock.check import PROVEN, check
from racing.cutstock.problem import plan
from racing.heat import Heat, Peer
from racing.record import OURS, Record
from racing.table import Table, by_solver, known, spread
from racing.task import Answer, read_rows

PARTS = ("sample",)
PEERS = (
    Peer("highs", "highspy", "peer_highs", once=True),
    Peer("cp-sat", "ortools", "peer_cpsat", once=True),
)
STEP = 4  # through each family, from its first instance; a quick race takes only that
GRACE_SECONDS = 2


def parse(folder: Path) -> Answer:
    rows = read_rows(folder / "patterns.tsv")
    patterns = [(int(row["runs"]), list(map(int, row["layout"].split("+")))) for row in rows]
    return plan(patterns, read_rows(folder / "summary.tsv")[0]["status"] == "optimal")


def proofs(runs: Sequence[Record]) -> float:
    """For one seed, in the mean."""
    return sum(run.note == PROVEN for run in runs) / len({run.seed for run in runs})


def mean_seconds(runs: Sequence[Record], limit: float) -> float:
    if any(run.status in ("not installed", "not run") for run in runs):
        return math.nan
    return geometric_mean(min(run.seconds, limit) if run.note == PROVEN else limit for run in runs)


def report(table: Table, groups: dict[str, list[Record]], limit: float) -> None:
    means = {name: mean_seconds(runs, limit) for name, runs in groups.items()}
    for name, runs in groups.items():
        seeds = {run.seed for run in runs}
        by_seed = known(mean_seconds([r for r in runs if r.seed == seed], limit) for seed in seeds)
        reached = sum(run.value == 0 for run in runs) / len(seeds)
        note = f"{proofs(runs):g} proven, {reached:g} at the optimum"
        table.solver(runs, "seconds, geometric mean", means[name], spread(by_seed), note)
    case = groups[OURS][0].case
    peers = [name for name in groups if name != OURS and not math.isnan(means[name] + means[OURS])]
    if not peers:
        table.target(case, "more proven, 10 times as fast", None, None, "no runs to compare")
        return
    rival = max(peers, key=lambda name: proofs(groups[name]))
    lead = proofs(groups[OURS]) - proofs(groups[rival])
    table.target(case, "more instances proven", lead, lead > 0, f"against {rival}")
    rival = min(peers, key=lambda name: means[name])
    ratio = means[rival] / means[OURS]
    note = f"against {rival}; a run without a proof counts as the limit"
    table.target(case, "at least 10 times as fast", ratio, ratio >= 10, note)


def run(course: Course, table: Table, part: str) -> None:
    rows = read_rows(course.data / "cutstock/best.tsv")
    families = [list(group) for _, group in groupby(rows, lambda row: Path(row["file"]).parent)]
    sample = [
        row for family in families for row in (family[:1] if course.quick else family[::STEP])
    ]
    limit = course.cap(10, 2)
    case = f"{len(sample)} of {len(rows)} instances, {limit:g} s"
    command = ["cutstock", "--from", "bpp", "--time-limit", str(limit), "--output-dir", "."]
    heats = []
    for row in sample:
        path = course.data / "cutstock" / row["file"]
        judge = partial(check, path, int(row["optimum"]))
        cap = limit + GRACE_SECONDS
        heats.append(Heat(case, path, command, parse, judge, cap, {"limit": limit}, seeded=True))
    report(table, by_solver(course.run(heats, PEERS)), limit)
