"""The settings of a race, its synthetic inputs, and who runs what."""

import re
import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from racing.heat import Heat, Peer, run_ours, run_peer
from racing.install import install
from racing.measure import side_by_side
from racing.record import OURS, Record, append, recall


def file_name(*words: object) -> str:
    return re.sub(r"[^\w.]+", "-", " ".join(map(str, words)))


@dataclass
class Course:
    data: Path
    folder: Path
    quick: bool
    seeds: list[int]
    solvers: list[str]
    threads: int
    patience: float
    subject: str = ""

    def cap(self, full: float, quick: float) -> float:
        return self.patience * (quick if self.quick else full)

    def input_path(self, name: str) -> Path:
        (self.folder / "inputs").mkdir(exist_ok=True)
        return self.folder / "inputs" / name

    def make(self, suffix: str, *command: object) -> Path:
        """The output of a generator, made again only when the generator is newer."""
        path = self.input_path(file_name(*command) + suffix)
        generator = Path(shutil.which(str(command[0])) or str(command[0]))
        if not path.exists() or path.stat().st_mtime < generator.stat().st_mtime:
            draft = path.with_suffix(".draft")
            with draft.open("wb") as file:
                if subprocess.run([str(word) for word in command], stdout=file).returncode != 0:
                    raise OSError(f"{command[0]} failed")
            draft.rename(path)
        return path

    def folder_of(self, record: Record) -> Path:
        """Where the run's answer and messages stay, until it is run again."""
        mode = "quick" if self.quick else "full"
        return self.folder / mode / record.subject / file_name(*record.key()[1:])

    def run(
        self,
        heats: Sequence[Heat],
        peers: Sequence[Peer],
        threads: int = 1,
        once: bool = False,
        ours: bool = True,
    ) -> list[Record]:
        """Each solver on each heat with each seed; the sides take turns, to share any drift."""
        if not heats:
            raise ValueError(f"{self.data} holds no input for this part")
        log = self.folder / ("runs-quick.tsv" if self.quick else "runs.tsv")
        entrants: list[Peer | None] = [None, *peers] if ours else [*peers]
        records: list[Record] = []
        jobs: list[Callable[[], Record]] = []
        for heat, seed, peer in ((h, s, p) for h in heats for s in self.seeds for p in entrants):
            if seed != self.seeds[0] and (once or (peer and peer.once)):
                continue
            name = peer.name if peer else OURS
            record = Record(self.subject, heat.case, heat.path.name, name, seed, threads)
            records.append(record)
            if self.solvers and name not in self.solvers:
                recall(log, record)
            elif job := self.prepare(record, heat, peer):
                jobs.append(job)
        done = {}
        for record in side_by_side(jobs, threads):
            append(log, record)
            done[record.key()] = record
        return [done.get(record.key(), record) for record in records]

    def prepare(self, record: Record, heat: Heat, peer: Peer | None) -> Callable[[], Record] | None:
        installed = install(peer.package if peer else str(heat.command[0]), self.folder / "peers")
        record.version = installed.version
        if installed.obstacle:
            record.status, record.note = "not installed", installed.obstacle
            return None
        if peer:
            return partial(run_peer, record, heat, self.folder_of(record), peer, installed.python)
        return partial(run_ours, record, heat, self.folder_of(record))
