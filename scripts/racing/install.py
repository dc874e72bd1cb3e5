"""The peers' versions. Each has an environment of its own, so that one can fail alone."""

import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

NUMPY, SCIPY, PYARROW = "numpy==2.4.6", "scipy==1.17.1", "pyarrow==26.0.1"

# The first package of each is the peer.
PACKAGES = {
    "hygese": ("hygese==0.1.0", NUMPY),
    "pyvrp": ("pyvrp==0.14.1", NUMPY),
    "ortools": ("ortools==9.15.6755", NUMPY),
    "pyvroom": ("pyvroom==1.15.2", NUMPY),
    "highspy": ("highspy==1.16.1", NUMPY, SCIPY, PYARROW),
    "dealib": ("dealib==1.0.0", "numpy==1.26.4"),
    "pyfrontier": ("pyfrontier==1.1.1", "pulp==3.3.2", NUMPY),
    "casadi": ("casadi==3.8.2", NUMPY),
    "scipy": (SCIPY, NUMPY, PYARROW),
    "osqp": ("osqp==1.1.3", NUMPY, SCIPY, PYARROW),
    "pydecision": ("pydecision==5.1.8", NUMPY, SCIPY),
    "pandapower": ("pandapower==3.5.6", NUMPY, SCIPY),
    "pandapipes": ("pandapipes==0.18.0", NUMPY, "scipy==1.16.3"),
}

# Peers from the system's packages, and the command that prints the version.
PROGRAMS = {
    "gnuplot": ("gnuplot", "--version"),
    "Benchmarking": (
        "Rscript",
        "-e",
        'cat("Benchmarking", format(packageVersion("Benchmarking")))',
    ),
}

MOST_SECONDS = 600


@dataclass(frozen=True)
class Installed:
    version: str
    python: Path = Path(sys.executable)
    obstacle: str = ""


def output_of(*command: str | Path) -> str:
    """Raises OSError, with the command's last words, if it fails."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=MOST_SECONDS)
    except FileNotFoundError as error:
        raise OSError(f"there is no {command[0]}") from error
    except subprocess.TimeoutExpired as error:
        raise OSError(str(error)) from error
    if done.returncode != 0:
        raise OSError(" ".join(done.stderr.split())[-200:])
    return done.stdout.strip()


def fill_environment(folder: Path, packages: tuple[str, ...]) -> None:
    stamp, wanted = folder / "installed", " ".join(packages)
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"race: installing {wanted}", file=sys.stderr)
    uv = Path(sys.executable).with_name("uv")
    output_of(uv, "venv", "--clear", "--python", sys.executable, folder)
    output_of(uv, "pip", "install", "--python", folder / "bin/python", *packages)
    stamp.write_text(wanted)


@cache
def install(name: str, folder: Path) -> Installed:
    try:
        if name not in PACKAGES:
            return Installed(output_of(*PROGRAMS.get(name, (name, "--version"))))
        fill_environment(folder / name, PACKAGES[name])
        return Installed(PACKAGES[name][0].replace("==", " "), folder / name / "bin/python")
    except OSError as error:
        return Installed("NA", obstacle=str(error))
