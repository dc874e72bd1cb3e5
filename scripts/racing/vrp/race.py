"""vrp-tabu: the mean gap to the best known cost, on one core.

Our limit covers the whole process. A peer has the whole limit for its search, after its problem is
read and built, and its plan counts even if it overruns, up to the cap.
"""

import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import fmean

from racing.course import Course
from racing.heat import Heat, Peer
from racing.record import OURS, Record
from racing.table import Table, all_are, by_solver, known, spread
from racing.task import Answer, read_rows
from racing.vrp.check import check
from racing.vrp.problem import plan

PYVRP = Peer("pyvrp", "pyvrp", "peer_pyvrp")
ALL_PEERS = (
    Peer("hgs", "hygese", "peer_hgs"),
    PYVRP,
    Peer("or-tools", "ortools", "peer_ortools", once=True),
    Peer("vroom", "pyvroom", "peer_vroom", once=True),
)

# The folder and the seconds; then the seconds and the step through the files of a quick race.
PARTS = {
    "x1": ("x", 1, 1, 1),
    "x10": ("x", 10, 10, 6),
    "windows": ("vrptw", 10, 1, 1),
    "fleets": ("fleet", 10, 1, 1),
}
ROUND_OPTION = {"trunc1": "dimacs"}


def parse(folder: Path) -> Answer:
    lines = (folder / "out").read_text().splitlines()
    routes = [line.partition(":")[2].split() for line in lines if line.startswith("Route")]
    return plan({vehicle: list(map(int, nodes)) for vehicle, nodes in enumerate(routes)})


def make_heat(course: Course, case: str, row: dict[str, str], limit: int) -> Heat:
    path, rounding = course.data / "vrp" / row["file"], row["rounding"]
    command = ["vrp-tabu", "-f", "sol", "--time-limit", str(limit)]
    command += ["--round", ROUND_OPTION.get(rounding, rounding)]
    judge = partial(check, path, rounding, float(row["best"]))
    settings = {"rounding": rounding, "limit": limit}
    return Heat(case, path, command, parse, judge, limit + course.cap(10, 4), settings, seeded=True)


def mean_gap(runs: Sequence[Record]) -> float:
    return fmean(known(run.value for run in runs) or [math.nan])


def gaps_against(ours: Sequence[Record], theirs: Sequence[Record]) -> tuple[float, float]:
    """Both mean gaps, over the problems on which the peer has a plan."""
    solved = {run.instance for run in theirs if run.status == "ok"}
    return mean_gap([run for run in ours if run.instance in solved]), mean_gap(theirs)


def report_target(table: Table, groups: dict[str, list[Record]], halve: bool) -> None:
    ours = groups.pop(OURS)
    case = ours[0].case
    aim = "at most 0.5 of the best peer's gap" if halve else "below 1 of the peer's gap"
    pairs = {name: gaps_against(ours, runs) for name, runs in groups.items()}
    ratios = {
        name: own / theirs if theirs > 0 else math.inf if own > theirs else 1.0
        for name, (own, theirs) in pairs.items()
        if not math.isnan(own + theirs)
    }
    if not all_are(ours, "ok", "not run"):
        table.target(case, aim, None, False, "a plan of ours is missing")
    elif not ratios:
        table.target(case, aim, None, None, "no plans to compare")
    else:
        rival = max(ratios, key=lambda name: ratios[name])
        met = ratios[rival] <= 0.5 if halve else ratios[rival] < 1
        table.target(case, aim, ratios[rival], met, f"against {rival}")


def run(course: Course, table: Table, part: str) -> None:
    folder, limit, quick_limit, step = PARTS[part]
    rows = read_rows(course.data / "vrp/best.tsv")
    rows = [row for row in rows if row["file"].startswith(f"{folder}/")]
    if course.quick:
        rows, limit = rows[step // 2 :: step], quick_limit
    case = f"{folder}, {len(rows)} problems, {limit} s"
    heats = [make_heat(course, case, row, limit) for row in rows]
    groups = by_solver(course.run(heats, ALL_PEERS if folder == "x" else [PYVRP]))
    for runs in groups.values():
        seeds = {run.seed for run in runs}
        means = known(mean_gap([run for run in runs if run.seed == seed]) for seed in seeds)
        longest = max(known(run.seconds for run in runs), default=0)
        note = f"overran, to {longest:.2f} s" if longest > 1.1 * limit else ""
        table.solver(runs, "gap %", mean_gap(runs), spread(means), note)
    report_target(table, groups, halve=folder == "x")
