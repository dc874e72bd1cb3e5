"""The table on stdout: a row for each solver in each case, and one for each target."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median

from racing.record import OURS, Record

COLUMNS = "subject case solver version seeds measure value spread peak_mb verdict"


def known(numbers: Iterable[float]) -> list[float]:
    return [number for number in numbers if not math.isnan(number)]


def spread(numbers: Sequence[float]) -> float | None:
    return max(numbers) - min(numbers) if len(numbers) > 1 else None


def by_solver(records: Iterable[Record]) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    for record in records:
        groups.setdefault(record.solver, []).append(record)
    return groups


def all_are(records: Sequence[Record], *statuses: str) -> bool:
    return all(record.status in statuses for record in records)


def seconds(records: Sequence[Record]) -> float:
    return median(known(record.seconds for record in records) or [math.nan])


def cell(value: object) -> str:
    if isinstance(value, float):
        return "NA" if math.isnan(value) else f"{value:.4g}" if value < 1000 else f"{value:.0f}"
    return "NA" if value is None else " ".join(str(value).split())


def troubles(records: Sequence[Record]) -> list[str]:
    """How many runs ended in each way other than well, with one example."""
    said = []
    for status, count in Counter(r.status for r in records if r.status != "ok").items():
        first = next(record for record in records if record.status == status)
        several = len({record.instance for record in records}) > 1 and count < len(records)
        share = f" in {count} of {len(records)}" if count < len(records) else ""
        example = f"{first.instance if several else ''} {first.note}".strip()
        said.append(status + share + (f" ({example})" if example else ""))
    return said


class Table:
    def __init__(self) -> None:
        self.subject = ""
        self.failed = False
        print(*COLUMNS.split(), sep="\t", flush=True)

    def row(self, *cells: object) -> None:
        print(self.subject, *map(cell, cells), sep="\t", flush=True)

    def solver(
        self, runs: Sequence[Record], measure: str, value: float, by: float | None, note: str = ""
    ) -> None:
        first = runs[0]
        if first.solver == OURS and not all_are(runs, "ok", "not run"):
            self.failed = True
        verdict = troubles(runs) or ["ok"]
        verdict += [note] if note else []
        verdict += ["from an earlier race"] if any(run.earlier for run in runs) else []
        peak = max(known(run.megabytes for run in runs), default=math.nan)
        seeds = len({run.seed for run in runs})
        figures = (seeds, measure, value, by, round(peak, 1))
        self.row(first.case, first.solver, first.version, *figures, "; ".join(verdict))

    def target(
        self, case: str, aim: str, value: float | None, met: bool | None, note: str = ""
    ) -> None:
        """`met` is None where the runs do not decide."""
        self.failed |= met is False
        verdict = {True: "met", False: "missed", None: "undecided"}[met]
        self.row(
            case, "target", None, None, aim, value, None, None, verdict + (note and f"; {note}")
        )

    def times(self, records: Sequence[Record]) -> None:
        """The median seconds of each solver on one input."""
        for runs in by_solver(records).values():
            notes = [runs[0].note] if runs[0].status == "ok" and runs[0].note else []
            notes += [f"{runs[0].reading:.3g} s of it reading"] if runs[0].reading > 0 else []
            range_ = spread(known(run.seconds for run in runs))
            self.solver(runs, "seconds", seconds(runs), range_, "; ".join(notes))

    def speed_target(
        self, records: Sequence[Record], wanted: float, rivals: Sequence[str] = ()
    ) -> list[Record]:
        """Ours against the fastest of the rivals, or of all peers. Returns that one's runs.

        A peer that was capped needs at least its time. So does one that stopped short of the
        accuracy, which counts only if no other rival is left.
        """
        groups = by_solver(records)
        ours = groups.pop(OURS)
        peers = [runs for name, runs in groups.items() if name in (rivals or groups)]
        timed = [runs for runs in peers if all_are(runs, "ok", "capped")]
        timed = timed or [runs for runs in peers if all_are(runs, "ok", "capped", "inaccurate")]
        case, aim = ours[0].case, f"at least {wanted:g} times as fast"
        if not all_are(ours, "ok"):
            met = None if all_are(ours, "not run") else False
            self.target(case, aim, None, met, "no answer of ours")
            return []
        if not timed:
            self.target(case, aim, None, None, "no peer has a time")
            return []
        fastest = min(timed, key=seconds)
        ratio, exact = seconds(fastest) / seconds(ours), all_are(fastest, "ok")
        met = True if ratio >= wanted else False if exact else None
        note = f"against {fastest[0].solver}" + ("" if exact else "; a lower bound")
        self.target(case, aim, ratio, met, note)
        return fastest
