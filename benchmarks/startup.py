"""How long DMAN takes to start, as whole processes with the search already compiled.

    python benchmarks/startup.py [RUNS]

Times run from just before the process is started. It fails if the median to the window, or of
`dman plan`, is over 2 s. With no display the window is drawn off screen.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

LIMIT_S = 2
WINDOW, FIRST, BEST = "window shown", "first plan drawn", "optimal plan drawn"
PLAN = "dman plan newark-day"


def console_that_reports() -> None:
    """The real `dman`, which prints the time as each stage is first painted and then leaves."""
    from dman_gui.cli import main
    from dman_gui.ui.timeline.view import Timeline

    paint, told = Timeline.paintEvent, set()

    def paint_and_tell(timeline: Timeline, event: object) -> None:
        paint(timeline, event)
        editor = timeline.window().session.editor
        drawn = editor.shown is not None
        stages = {WINDOW: True, FIRST: drawn, BEST: drawn and not editor.interim}
        for stage in [stage for stage, reached in stages.items() if reached and stage not in told]:
            told.add(stage)
            print(f"{stage}\t{time.time()}", flush=True)
        if BEST in told:
            os._exit(0)

    Timeline.paintEvent = paint_and_tell
    main([])


def measure() -> dict[str, float]:
    began = time.time()
    command = [sys.executable, "-m", "dman_gui", "plan", "newark-day"]
    subprocess.run(command, capture_output=True, check=True)
    planned = time.time()
    said = subprocess.check_output([sys.executable, __file__, "console"], text=True, timeout=120)
    stages = (line.split("\t") for line in said.splitlines())
    return {stage: float(at) - planned for stage, at in stages} | {PLAN: planned - began}


def main() -> None:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    # As an installed copy has it, even where Python is told to write no bytecode.
    compileall.compile_dir(Path(__file__).parents[1] / "dman_gui", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DMAN_HOME"] = folder
        measure()  # It compiles, if that is still to be done.
        runs = [measure() for _ in range(int(sys.argv[1]) if sys.argv[1:] else 7)]
    seconds = {stage: [run[stage] for run in runs] for stage in (WINDOW, FIRST, BEST, PLAN)}
    print(f"{'seconds':22} least  median    most")
    for stage, each in seconds.items():
        print(f"{stage:22}{min(each):6.2f}{median(each):8.2f}{max(each):8.2f}")
    if slow := [stage for stage in (WINDOW, PLAN) if median(seconds[stage]) > LIMIT_S]:
        sys.exit(f"Over {LIMIT_S} s: {', '.join(slow)}")


if __name__ == "__main__":
    if sys.argv[1:] == ["console"]:
        console_that_reports()
    else:
        main()
