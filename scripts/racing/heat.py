"""One input with its checker, and one solver's run on it."""

import math
import pickle
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from racing.measure import Usage, measure
from racing.record import Record
from racing.task import Answer, Task

IMPORT_SECONDS = 90  # beyond its cap, for what a peer does before its clock starts


class WrongAnswerError(Exception):
    pass


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise WrongAnswerError(complaint)


@dataclass(frozen=True)
class Finding:
    value: float = math.nan
    note: str = ""
    accurate: bool = True


@dataclass(frozen=True)
class Peer:
    name: str
    package: str  # as in install.py
    module: str  # in the subject's folder
    variant: str = ""
    once: bool = False  # it takes no seed, or is too slow to repeat
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Heat:
    case: str
    path: Path
    command: Sequence[str | Path]  # ours, but for the threads, the seed and the path
    parse: Callable[[Path], Answer]  # our answer, from the run's folder
    check: Callable[[Answer], Finding]  # raises WrongAnswerError
    cap: float
    settings: dict[str, Any] = field(default_factory=dict)  # for the peers
    seeded: bool = False
    threaded: bool = True


def peer_answer(folder: Path) -> Answer:
    with np.load(folder / "answer.npz") as arrays:
        return dict(arrays)


def clear(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)


def finished(record: Record, usage: Usage, folder: Path, cap: float) -> bool:
    record.seconds, record.megabytes = usage.seconds, usage.megabytes
    if usage.capped:
        record.status, record.seconds = "capped", cap
    elif usage.status != 0:
        words = (folder / "log").read_text(errors="replace").strip().splitlines()
        record.status, record.note = "failed", words[-1][:160] if words else f"{usage.status=}"
    return record.status == "ok"


def judge(record: Record, heat: Heat, answer: Callable[[], Answer]) -> None:
    try:
        finding = heat.check(answer())
    except (WrongAnswerError, LookupError, ValueError) as error:
        record.status, record.note = "wrong", str(error)
        return
    record.status = "ok" if finding.accurate else "inaccurate"
    record.value, record.note = finding.value, finding.note


def run_ours(record: Record, heat: Heat, folder: Path) -> Record:
    clear(folder)
    command = [
        *heat.command,
        *(["--threads", str(record.threads)] if heat.threaded else []),
        *(["--seed", str(record.seed)] if heat.seeded else []),
        heat.path,
    ]
    if finished(record, measure(command, folder, heat.cap, record.threads), folder, heat.cap):
        judge(record, heat, lambda: heat.parse(folder))
    return record


def run_peer(record: Record, heat: Heat, folder: Path, peer: Peer, python: Path) -> Record:
    clear(folder)
    settings = heat.settings | peer.settings
    task = Task(heat.path, settings, peer.variant, record.seed, record.threads, heat.cap)
    (folder / "task.pickle").write_bytes(pickle.dumps(task))
    module = f"racing.{record.subject}.{peer.module}"
    command = [str(python), "-m", "racing.enter", module]
    usage = measure(command, folder, heat.cap + IMPORT_SECONDS, record.threads)
    if finished(record, usage, folder, heat.cap):
        answer = peer_answer(folder)
        record.seconds, record.reading = float(answer["seconds"]), float(answer["reading"])
        judge(record, heat, lambda: answer)
    return record
