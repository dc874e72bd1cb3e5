"""The outcome of one run, and the file that keeps them all."""

import math
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from racing.task import read_rows

OURS = "ours"


@dataclass
class Record:
    subject: str
    case: str
    instance: str
    solver: str
    seed: int
    threads: int
    version: str = "NA"
    status: str = "ok"  # or inaccurate, wrong, capped, failed, not installed, not run
    seconds: float = math.nan
    reading: float = math.nan  # the part of a peer's seconds that went on its input
    megabytes: float = math.nan
    value: float = math.nan  # the checker's figure: a gap, an error or a residual
    note: str = ""
    earlier: bool = False  # taken from the file, and not kept in it

    def key(self) -> tuple[object, ...]:
        return self.subject, self.case, self.instance, self.solver, self.seed, self.threads


COLUMNS = fields(Record)[:-1]


def append(path: Path, record: Record) -> None:
    cells = (" ".join(str(cell).replace('"', "'").split()) for cell in astuple(record)[:-1])
    with path.open("a") as file:
        if file.tell() == 0:
            print(*(column.name for column in COLUMNS), sep="\t", file=file)
        print(*(cell or "NA" for cell in cells), sep="\t", file=file)


def recall(path: Path, wanted: Record) -> Record:
    """The last record of the same run."""
    for row in reversed(read_rows(path) if path.exists() else []):
        if all(row[column.name] == str(getattr(wanted, column.name)) for column in COLUMNS[:6]):
            for column in COLUMNS:
                kind = type(getattr(wanted, column.name))
                setattr(wanted, column.name, kind(row[column.name]))
            wanted.note = "" if wanted.note == "NA" else wanted.note
            wanted.earlier = True
            return wanted
    wanted.status = "not run"
    return wanted
