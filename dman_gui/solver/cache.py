"""Where the compiled search is kept between starts."""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache
from importlib import metadata
from itertools import takewhile
from pathlib import Path

from dman_gui.model.times import DAY
from dman_gui.user_folders import cache_folder, writable_folder

_SOLVER = Path(__file__).resolve().parent
_SHIPPED = _SOLVER / "compiled"
"""Only a packaged application has this folder."""
_CPU_INFO = Path("/proc/cpuinfo")
_CPU_KEYS = ("model name", "flags", "CPU part", "Features")
_PREFIX = "kernel-"
_COMPLETE = "compiled"
_KEEP_UNUSED_S = 30 * DAY


@cache
def kernel_cache() -> Path | None:
    """The folder for this very kernel: the shipped one, else a writable one, else None."""
    name = _PREFIX + _fingerprint()
    if (_SHIPPED / name / _COMPLETE).exists():
        return _SHIPPED / name
    return writable_folder(cache_folder(), name)


def is_filled() -> bool:
    folder = kernel_cache()
    return folder is not None and (folder / _COMPLETE).exists()


def record_use() -> None:
    """Note that the kernel is complete and in use, and remove others unused for a month."""
    folder = kernel_cache()
    if folder is None or folder.parent == _SHIPPED:
        return
    with suppress(OSError):
        (folder / _COMPLETE).touch()
        os.utime(folder)
        for other in folder.parent.glob(f"{_PREFIX}*"):
            if other.stat().st_mtime < time.time() - _KEEP_UNUSED_S:
                shutil.rmtree(other, ignore_errors=True)


def _processor() -> str:
    """Numba compiles for this processor unless it is told another, as in a packaged DMAN."""
    if named := os.environ.get("NUMBA_CPU_NAME"):
        return named
    with suppress(OSError, subprocess.SubprocessError):
        if sys.platform == "darwin":
            return subprocess.check_output(["sysctl", "-n", "machdep.cpu.brand_string"], text=True)
        if sys.platform == "linux":
            with _CPU_INFO.open(errors="replace") as lines:
                first = takewhile(str.strip, lines)
                return "".join(line for line in first if line.startswith(_CPU_KEYS))
    return platform.processor()


def _fingerprint() -> str:
    """A digest of all that the machine code depends on, wherever DMAN is installed."""
    target = platform.machine(), platform.mac_ver()[0], _processor()
    digest = hashlib.sha256(f"{sys.version}{metadata.version('numba')}{target}".encode())
    # Numba itself would miss an edit to a function in another file.
    for path in [_SOLVER / "problem.py", *sorted((_SOLVER / "kernel").glob("*.py"))]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
