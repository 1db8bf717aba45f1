"""What both executables run. The windowed one takes at most a file to open."""

import multiprocessing
import os
import sys
from pathlib import Path

CONSOLE = "dman-console"


def target_any_processor() -> None:
    """The kernel is compiled on one machine and run on another."""
    os.environ["NUMBA_CPU_NAME"] = "generic"
    os.environ["NUMBA_CPU_FEATURES"] = ""


def main() -> None:
    target_any_processor()
    multiprocessing.freeze_support()
    from dman_gui import cli

    arguments = sys.argv[1:]
    if Path(sys.executable).stem == CONSOLE and arguments:
        arguments.insert(0, "open")
    cli.main(arguments)


if __name__ == "__main__":
    main()
