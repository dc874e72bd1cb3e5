"""gnuplot's fit, which times itself. Its default limit of 1e-5 is short of the accuracy asked."""

import subprocess

from racing.newton.curve import FORMULA, START
from racing.task import Answer, Task


def solve(task: Task) -> Answer:
    names = ", ".join(START)
    script = f"""
        set datafile separator comma
        set fit quiet nolog limit 1e-9
        set print '-'
        {"; ".join(f"{name} = {value}" for name, value in START.items())}
        started = time(0.0)
        fit {FORMULA} '{str(task.path).replace("'", "''")}' skip 1 using 1:2 via {names}
        print time(0.0) - started, {names}
    """
    printed = subprocess.check_output(["gnuplot"], input=script, text=True)
    seconds, *parameters = map(float, printed.split())
    return {"x": parameters, "seconds": seconds}
