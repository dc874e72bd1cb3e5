"""Each tool at its usual size and at ten times that, on one thread; then the larger on two.

Times are whole processes, and the answers are checked only by the tools themselves. vrp-tabu gets
the same iterations for each stop, and ga-plan the same generations; the others stop as by default.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from racing.course import Course
from racing.heat import Finding, Heat, require
from racing.newton.race import MODELS
from racing.record import Record
from racing.table import Table, all_are
from racing.task import Answer, read_rows

PARTS = ("mill", "dea", "vrp-tabu", "newton", "blcp", "uta", "macbeth", "ga-plan")
UNTHREADED = ("sequence-grades", "assign-orders", "macbeth")
ALLOWANCE = 1.5  # on the ratio of the sizes, for sorting and for the caches
ITERATIONS_PER_STOP = 100


@dataclass(frozen=True)
class Job:
    size: int
    unit: str
    path: Path
    options: str = ""
    paths: Sequence[str | Path] = ()  # options that may hold blanks


def parse(folder: Path) -> Answer:
    return {"rows": (folder / "out").read_bytes().count(b"\n") - 1}


def count_rows(answer: Answer) -> Finding:
    require(answer["rows"] >= 0, "no output")
    return Finding(note=f"{answer['rows']} rows out")


def make_job(course: Course, tool: str, larger: bool) -> Job:
    def sized(usual: int, quick: int) -> int:
        return (quick if course.quick else usual) * (10 if larger else 1)

    match tool:
        case "aggregate-plan":
            n = sized(1000, 30)
            return Job(
                n, "order lines", course.make(".csv", "make-book", n, 12, 9), "--tolerance 5%"
            )
        case "dea":
            n = sized(10_000, 2000)
            return Job(n, "units", course.make(".csv", "make-units", n), "--rts vrs")
        case "vrp-tabu":
            n = sized(1000, 200)
            options = f"--capacity 110 --iterations {ITERATIONS_PER_STOP * n}"
            return Job(n, "stops", course.make(".csv", "make-stops", n), options)
        case "newton":
            n = sized(100_000, 20_000)
            return Job(n, "variables", MODELS / "cragglvy.mod", f"--set n={n}")
        case "blcp":
            n = sized(100_000, 10_000)
            return Job(n, "variables", course.make(".txt", "make-blcp", "dominant", n))
        case "uta":
            n = sized(1000, 200)
            path = course.make(".csv", "make-alternatives", n, 20, 4, 100, 1, 0)
            return Job(n, "alternatives", path, "--segments 4 --ignore hidden")
        case "macbeth":
            levels = round((2 * sized(450, 100)) ** 0.5)
            path = course.make(".csv", "make-judgements", levels)
            return Job(levels * (levels - 1) // 2, "judgements", path)
        case _:
            names = ("bus84", "bus880") if course.quick else ("bus880", "bus10476")
            case = course.data / "grid" / names[larger]
            lines, options = len(read_rows(case / "lines.csv")), "--minimize losses --iterations 10"
            return Job(lines, "lines", case / "loads.csv", options, ["--network", case])


def report(table: Table, tool: str, times: float, small: Record, large: Record) -> None:
    case, limit = f"{tool}, {times:.3g} times the size", ALLOWANCE * times
    for name, ratio in (
        ("time", large.seconds / small.seconds),
        ("memory", large.megabytes / small.megabytes),
    ):
        aim = f"at most {limit:.3g} times the {name}"
        if all_are([small, large], "ok"):
            table.target(case, aim, ratio, ratio <= limit)
        else:
            table.target(case, aim, None, None, "a run did not end well")


def grow(course: Course, table: Table, tool: str, jobs: Sequence[Job]) -> list[Record]:
    def heat(job: Job, threads: int) -> Heat:
        case = f"{tool}, {job.size} {job.unit}" + (", two threads" if threads > 1 else "")
        command = [tool, *job.options.split(), *job.paths]
        cap, threaded = course.cap(90, 15), tool not in UNTHREADED
        return Heat(case, job.path, command, parse, count_rows, cap, threaded=threaded)

    small, large = course.run([heat(job, 1) for job in jobs], [], once=True)
    table.times([small])
    table.times([large])
    report(table, tool, jobs[1].size / jobs[0].size, small, large)
    if tool not in UNTHREADED and large.status == "ok" and len(os.sched_getaffinity(0)) > 1:
        (both,) = course.run([heat(jobs[1], 2)], [], threads=2, once=True)
        if both.status == "ok":
            both.note = f"{large.seconds / both.seconds:.2f} times as fast as one"
        table.times([both])
    return [small, large]


def grow_mill(course: Course, table: Table) -> None:
    """Each stage reads what the one before it wrote."""
    jobs = [make_job(course, "aggregate-plan", larger) for larger in (False, True)]
    runs = grow(course, table, "aggregate-plan", jobs)
    for tool, options in (
        ("sequence-grades", ""),
        ("cutstock", "--width 660 --max-pieces 6"),
        ("sequence-cuts", ""),
        ("assign-orders", ""),
    ):
        if not all_are(runs, "ok"):
            return
        pairs = zip(jobs, runs, strict=True)
        jobs = [Job(j.size, j.unit, course.folder_of(run) / "out", options) for j, run in pairs]
        runs = grow(course, table, tool, jobs)


def run(course: Course, table: Table, part: str) -> None:
    if part == "mill":
        grow_mill(course, table)
    else:
        grow(course, table, part, [make_job(course, part, larger) for larger in (False, True)])
