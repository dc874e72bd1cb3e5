"""A peer's process: imports MODULE, then times its solve() on the task in the working folder."""

import pickle
import signal
import sys
from importlib import import_module
from pathlib import Path

import numpy as np

from racing.task import Task


def main() -> None:
    peer = import_module(sys.argv[1])
    task: Task = pickle.loads(Path("task.pickle").read_bytes())
    task.start_clock()
    answer = peer.solve(task)
    times = {"seconds": task.seconds(), "reading": task.reading}
    signal.setitimer(signal.ITIMER_REAL, 0)
    np.savez("answer.npz", **(times | answer))


main()
