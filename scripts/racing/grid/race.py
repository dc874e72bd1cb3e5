"""ga-plan: pandapower and pandapipes work out the flows of its plans again. Nothing is timed.

The part `referee` tries pandapower, as it is set up here, on the published losses.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from racing.course import Course
from racing.grid import check
from racing.grid.network import GAS
from racing.heat import Finding, Heat, Peer, peer_answer
from racing.table import Table, troubles
from racing.task import Answer, read_rows

PARTS = ("referee", "switching", "expansion", "gas")
PANDAPOWER = Peer("pandapower", "pandapower", "peer_pandapower")
PANDAPIPES = Peer("pandapipes", "pandapipes", "peer_pandapipes")
PLANS = {
    "plan23": "--discount 10% --energy-price 0.05 --loss-factor 0.35 --max-drop 5.825%",
    "plan54": "--discount 10% --energy-price 0.1 --loss-factor 0.25 --max-drop 5%",
}
Aims = dict[str, tuple[Callable[[Answer, Answer], float], float]]
ELECTRIC: Aims = {
    "voltages within 1e-6 per unit": (check.voltage_difference, 1e-6),
    "losses within 0.1%": (check.loss_difference, 0.1),
}
PNEUMATIC: Aims = {"pressure drops within 0.1%": (check.drop_difference, 0.1)}
PUBLISHED_ROUNDING = 0.001  # kW


def make_heat(course: Course, name: str, options: str, friction: str = "") -> Heat:
    case, limit = course.data / "grid" / name, course.cap(5, 2)
    command = ["ga-plan", "--network", str(case), "--output-dir", ".", "--time-limit", str(limit)]
    command += options.split() + (["--friction", friction] if friction else [])
    parse, judge = partial(check.read_plan, case), partial(check.check_plan, case)
    title, cap = f"{name} {friction}".strip(), limit + course.cap(60, 30)
    return Heat(title, case / "loads.csv", command, parse, judge, cap, {"friction": friction})


def review(course: Course, table: Table, heats: list[Heat], peer: Peer, aims: Aims) -> None:
    # A referee's earlier figures are for another plan, so it runs whenever ga-plan does.
    course = replace(course, solvers=[])
    planned = {}
    for heat, ours in zip(heats, course.run(heats, [], once=True), strict=True):
        table.times([ours])
        if ours.status == "ok":
            planned[heat.case] = course.folder_of(ours)
    replays = [
        replace(
            heat, check=lambda _: Finding(), settings=heat.settings | {"plan": planned[heat.case]}
        )
        for heat in heats
        if heat.case in planned
    ]
    referees = course.run(replays, [peer], once=True, ours=False) if replays else []
    for heat, referee in zip(replays, referees, strict=True):
        plan = heat.parse(planned[heat.case])
        for aim, (difference, limit) in aims.items():
            if referee.status == "ok":
                worst = difference(plan, peer_answer(course.folder_of(referee)))
                table.target(heat.case, aim, worst, worst <= limit, f"against {referee.version}")
            else:
                table.target(heat.case, aim, None, None, f"{peer.name} {troubles([referee])[0]}")


def check_published(loss: float, answer: Answer) -> Finding:
    found = float(answer["loss today"])
    note = f"{found:.3f} kW as run today, published {loss}"
    return Finding(found - loss, note, abs(found - loss) <= PUBLISHED_ROUNDING)


def try_referee(course: Course, table: Table) -> None:
    heats = [
        replace(
            make_heat(course, row["case"], ""),
            case=f"{row['case']} today",
            check=partial(check_published, float(row["base_loss_kw"])),
        )
        for row in read_rows(course.data / "grid/best.tsv")[: 1 if course.quick else None]
    ]
    for record in course.run(heats, [PANDAPOWER], once=True, ours=False):
        table.times([record])


def size(case: Path) -> int:
    return (case / "lines.csv").stat().st_size


def run(course: Course, table: Table, part: str) -> None:
    if part == "referee":
        try_referee(course, table)
    elif part == "switching":
        cases = sorted((course.data / "grid").glob("bus*"), key=size)[:: 3 if course.quick else 1]
        heats = [make_heat(course, case.name, "--minimize losses") for case in cases]
        review(course, table, heats, PANDAPOWER, ELECTRIC)
    elif part == "expansion":
        heats = [make_heat(course, name, options) for name, options in PLANS.items()]
        review(course, table, heats, PANDAPOWER, ELECTRIC)
    else:
        gas = " ".join(f"--gas-{name}={value}" for name, value in GAS.items())
        heats = [make_heat(course, "gas-schutterwald", gas, law) for law in ("colebrook", "darcy")]
        review(course, table, heats, PANDAPIPES, PNEUMATIC)
