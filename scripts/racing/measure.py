"""Processes: measuring one, and running many side by side on cores of their own."""

import contextlib
import multiprocessing
import os
import select
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    status: int
    capped: bool


def measure(command: Sequence[str | Path], folder: Path, cap: float, threads: int) -> Usage:
    """Runs in the folder, with the files `out` and `log` there for stdout and stderr."""
    # A child's peak memory starts at its parent's, so the small time(1) calls wait4 for us.
    timed = ["time", "--quiet", "--format=%M", "--output=peak", *command]
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    with (folder / "out").open("wb") as out, (folder / "log").open("wb") as log:
        started = time.perf_counter()
        child = subprocess.Popen(
            timed,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=log,
            start_new_session=True,
        )
    try:
        with open(os.pidfd_open(child.pid), "rb") as ending:
            ended = bool(select.select([ending], [], [], cap)[0])
        seconds = time.perf_counter() - started
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        status = child.wait()
    megabytes = float((folder / "peak").read_text()) / 1024 if ended else float("nan")
    return Usage(seconds, megabytes, status, not ended or status == 128 + signal.SIGALRM)


def work_on(job: Callable[[], Result], cores: list[int], pipe: Connection) -> None:
    os.sched_setaffinity(0, cores)
    pipe.send(job())


def side_by_side(jobs: Sequence[Callable[[], Result]], threads: int) -> Iterator[Result]:
    """Yields results as they come. A job checks its answer too on its own cores."""
    cores = sorted(os.sched_getaffinity(0))
    free = [cores[at : at + threads] for at in range(0, len(cores) - threads + 1, threads)]
    context = multiprocessing.get_context("fork")
    waiting = list(jobs)
    running: dict[Any, tuple[Any, list[int]]] = {}
    try:
        while waiting or running:
            while waiting and free:
                receiver, sender = context.Pipe(duplex=False)
                lane = free.pop()
                arguments = (waiting.pop(0), lane, sender)
                worker = context.Process(target=work_on, args=arguments)
                worker.start()
                sender.close()
                running[receiver] = worker, lane
            ready: Any = wait(list(running))[0]
            worker, lane = running.pop(ready)
            free.append(lane)
            try:
                yield ready.recv()
            except EOFError:
                raise OSError("the harness failed in a run; see stderr") from None
            worker.join()
    finally:
        for worker, _ in running.values():
            worker.terminate()
            worker.join()
