"""The network in service in each state, from the case's tables and those that ga-plan wrote."""

from dataclasses import dataclass
from pathlib import Path

from racing.task import read_rows

Row = dict[str, str]

# Natural gas at 10 degrees Celsius; the density is that by which the demands were converted.
GAS = {"density": 0.73168, "viscosity": 1.07e-5, "temperature": 10.0, "z-slope": -0.0022}


@dataclass(frozen=True)
class State:
    name: str
    lines: list[Row]  # the closed ones, with the columns of their type
    loads: list[Row]
    sources: list[Row]  # one for each node that has any

    def numbers(self) -> dict[str, int]:
        names = [line[end] for line in self.lines for end in ("from", "to")]
        names += [row["node"] for row in self.loads + self.sources]
        return {name: number for number, name in enumerate(dict.fromkeys(names))}


def column(rows: list[Row], name: str) -> list[float]:
    return [float(row[name]) for row in rows]


def as_run_today(case: Path) -> State:
    lines = [line for line in read_rows(case / "lines.csv") if line["closed"] == "1"]
    return State("today", lines, read_rows(case / "loads.csv"), read_rows(case / "sources.csv"))


def as_planned(case: Path, tables: Path) -> list[State]:
    """Only switches, types and the sources in use are taken from the plan."""
    routes = {row["line"]: row for row in read_rows(case / "lines.csv")}
    sources = {row["source"]: row for row in read_rows(case / "sources.csv")}
    has_types = (case / "types.csv").exists()
    types = {row["type"]: row for row in read_rows(case / "types.csv")} if has_types else {}
    loads, nodes = read_rows(case / "loads.csv"), read_rows(tables / "nodes.tsv")
    closed = [row for row in read_rows(tables / "lines.tsv") if row["closed"] == "1"]
    states = []
    for path in dict.fromkeys(row["state"] for row in closed):
        name = path.rpartition("/")[2]
        lines = [
            types.get(row["type"], {}) | routes[row["line"]]
            for row in closed
            if row["state"] == path
        ]
        used = dict.fromkeys(row["source"] for row in nodes if row["state"] == path)
        feeding = {sources[source]["node"]: sources[source] for source in used if source != "NA"}
        if demand := [row for row in loads if row.get("state", name) == name]:
            states.append(State(path, lines, demand, list(feeding.values())))
    return states
