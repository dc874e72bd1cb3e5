"""Our figures against each peer's, one by one, where the checker proves only a sample."""

from collections.abc import Sequence

import numpy as np

from racing.course import Course
from racing.heat import Heat, peer_answer
from racing.record import OURS, Record
from racing.table import Table, by_solver


def compare(
    course: Course, table: Table, heat: Heat, records: Sequence[Record], name: str, limit: float
) -> None:
    """A peer's figure is NaN where it was not asked for one."""
    first = {solver: runs[0] for solver, runs in by_solver(records).items()}
    answered = {s: run for s, run in first.items() if run.status in ("ok", "inaccurate")}
    if OURS not in answered:
        return
    ours = heat.parse(course.folder_of(answered.pop(OURS)))[name]
    for solver, run in answered.items():
        theirs = peer_answer(course.folder_of(run))[name]
        differences = np.abs(ours - theirs)[~np.isnan(theirs)]
        worst = float(differences.max())
        # Where the checker has found the peer at fault, a difference says nothing of ours.
        met = True if worst <= limit else False if run.status == "ok" else None
        note = f"against {solver}, on {differences.size} of {np.size(ours)}"
        table.target(heat.case, f"the same {name} to {limit:g}", worst, met, note)
