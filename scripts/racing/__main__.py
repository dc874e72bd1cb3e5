"""Races the tools against their peers, and prints one table.

subjects and their parts:
{subjects}

environment:
  SEEDS    the seeds of a search, and so the repeats of a timed run (default: 1 2; quick: 1)
  SOLVERS  run only these, named as in the table; `ours` is each of the tools.
           The others' figures then come from their last run, and are marked so.
  THREADS  the cores of each side in dea, newton, blcp and uta (default: 1)
  CAP      multiplies the seconds after which a run is given up (default: 1)

Each run is added to runs.tsv, or runs-quick.tsv, in build/race as it ends.
The status is 1 if a target is missed or one of the tools fails.
"""

import argparse
import os
import signal
import sys
from importlib import import_module
from pathlib import Path

from racing.course import Course
from racing.table import Table

NAMES = ("vrp", "cutstock", "dea", "newton", "blcp", "uta", "grid", "growth")
SUBJECTS = {name: import_module(f"racing.{name}.race") for name in NAMES}


def selection(text: str) -> tuple[str, list[str]]:
    subject, _, listed = text.partition(":")
    if subject not in SUBJECTS:
        raise argparse.ArgumentTypeError(f"{subject} is not one of {', '.join(SUBJECTS)}")
    known = list(SUBJECTS[subject].PARTS)
    parts = listed.split(",") if listed else known
    if not set(parts) <= set(known):
        raise argparse.ArgumentTypeError(f"the parts of {subject} are {', '.join(known)}")
    return subject, parts


def read_arguments() -> tuple[Course, list[tuple[str, list[str]]]]:
    listing = "\n".join(f"  {name:9}{' '.join(race.PARTS)}" for name, race in SUBJECTS.items())
    parser = argparse.ArgumentParser(
        "race",
        description=__doc__.format(subjects=listing),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--quick", action="store_true", help="five minutes in place of thirty")
    parser.add_argument("data", metavar="DATA_FOLDER", type=Path)
    parser.add_argument("subjects", metavar="SUBJECT[:PART,...]", type=selection, nargs="*")
    given = parser.parse_intermixed_args()
    if not given.data.is_dir():
        parser.error(f"{given.data} is not a folder")
    try:
        seeds = [int(seed) for seed in os.environ.get("SEEDS", "").split()]
        threads = int(os.environ.get("THREADS", "1"))
        patience = float(os.environ.get("CAP", "1"))
    except ValueError as error:
        parser.error(f"SEEDS, THREADS and CAP take numbers: {error}")
    if not (1 <= threads <= len(os.sched_getaffinity(0)) and patience > 0):
        parser.error("THREADS must be from 1 to the number of cores, and CAP above 0")
    course = Course(
        data=given.data.resolve(),
        folder=Path(os.environ["RACE_FOLDER"]),
        quick=given.quick,
        seeds=list(dict.fromkeys(seeds)) or ([1] if given.quick else [1, 2]),
        solvers=os.environ.get("SOLVERS", "").split(),
        threads=threads,
        patience=patience,
    )
    return course, given.subjects or [selection(name) for name in SUBJECTS]


def main() -> int:
    course, chosen = read_arguments()
    # As an exception, so that the runs under way are ended too.
    for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda number, _: sys.exit(128 + number))
    table = Table()
    for subject, parts in chosen:
        table.subject = course.subject = subject
        for part in parts:
            try:
                SUBJECTS[subject].run(course, table, part)
            except (OSError, ValueError) as error:
                table.target(part, "the part runs", None, met=False, note=str(error))
    return 1 if table.failed else 0


sys.exit(main())
