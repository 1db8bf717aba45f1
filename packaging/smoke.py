"""Give a built DMAN each of its main jobs.

    python packaging/smoke.py FOLDER

It runs in an empty folder with an empty home. With no display, the windows open off screen.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

_WINDOW_S = 6
_WORKBOOKS = Path(__file__).parents[1] / "tests" / "files" / "lists" / "samples"
_BOARD = "Flight,From,To,STD,Type\nCES1,PVG,PEK,2026-03-01T00:00Z,A320\n"


class Trial:
    """Runs the packaged application with a home folder of its own."""

    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder, self.scratch = folder, scratch
        homes = "HOME", "DMAN_HOME", "XDG_CACHE_HOME", "TMPDIR"
        self.environment = os.environ | dict.fromkeys(homes, str(scratch))
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            self.environment["QT_QPA_PLATFORM"] = "offscreen"

    def start(self, program: str, line: str) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [self.folder / program, *line.split()],
            cwd=self.scratch,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    def dman(self, line: str, status: int = 0) -> str:
        began = time.perf_counter()
        process = self.start("dman", line)
        out, err = process.communicate()
        print(f"{time.perf_counter() - began:5.1f} s  dman {line}", flush=True)
        self.expect(process.returncode == status, f"exit status {process.returncode}\n{err}")
        self.expect("Compiling" not in err, "the shipped kernel was not used")
        return out

    def stays_open(self, program: str, line: str) -> None:
        with self.start(program, line) as process:
            time.sleep(_WINDOW_S)
            running = process.poll() is None
            process.kill()
            _, err = process.communicate()
        print(f"  open   {program} {line}", flush=True)
        self.expect(running, f"the window did not stay open\n{err}")

    def begins(self, name: str, signature: bytes) -> None:
        self.expect((self.scratch / name).read_bytes().startswith(signature), f"{name} is wrong")

    def expect(self, holds: bool, otherwise: str) -> None:
        logs = "".join(path.read_text() for path in self.scratch.glob("logs/*"))
        if logs or not holds:
            sys.exit(f"Failed: {'an error was logged' if holds else otherwise}\n{logs}")


def plan_and_count(trial: Trial) -> None:
    trial.expect(trial.dman("--version").split()[1][0].isdigit(), "no version")
    plan = json.loads(trial.dman("plan pudong-paper --window all --count --format json"))
    trial.expect(plan["status"] == "optimal" and plan["optimal_sequences"] >= 1, "not optimal")
    trial.expect(plan["total_delay_s"] < plan["fcfs_total_delay_s"], "no better than FCFS")
    trial.dman("plan missing.csv", status=2)


def read_and_write(trial: Trial) -> None:
    trial.dman("plan newark-day -o day.xlsx")
    trial.dman("check day.xlsx --airport kewr")
    for name in ("day.xls", "day.ods"):
        shutil.copy(_WORKBOOKS / name, trial.scratch)
        trial.dman(f"map {name}")
    trial.dman("plan day.xlsx --airport kewr -o day.pdf")
    trial.begins("day.pdf", b"%PDF")
    (trial.scratch / "board.csv").write_text(_BOARD)
    line = "plan board.csv --airport zspd --time-zone Asia/Shanghai --format json"
    (flight,) = json.loads(trial.dman(line))["flights"]
    trial.expect("T08:00" in flight["eobt"], "the time zone was not applied")


def speak_chinese(trial: Trial) -> None:
    trial.environment["DMAN_LANGUAGE"] = "zh"
    trial.expect("延误" in trial.dman("plan pudong-paper"), "the plan is not in Chinese")
    del trial.environment["DMAN_LANGUAGE"]


def simulate(trial: Trial) -> None:
    exercise = trial.dman("exercises").split()[0]
    run = json.loads(trial.dman(f"simulate {exercise} --controller plan --format json"))
    trial.expect(run["departed"] > 0 and run["separation_breaches"] == 0, "a bad simulation")
    trial.stays_open("dman", f"train {exercise}")


def show_console(trial: Trial) -> None:
    trial.dman("open pudong-peak --screenshot console.png")
    trial.begins("console.png", b"\x89PNG")
    trial.stays_open("dman-console", "newark-day")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    before = set(folder.rglob("*"))
    with tempfile.TemporaryDirectory() as scratch:
        trial = Trial(folder, Path(scratch))
        for job in (plan_and_count, read_and_write, speak_chinese, simulate, show_console):
            job(trial)
        compiled = list(trial.scratch.rglob("kernel-*"))
        trial.expect(not compiled and set(folder.rglob("*")) == before, "something was compiled")
    print("Every job was done.")


if __name__ == "__main__":
    main()
