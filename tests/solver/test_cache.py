"""The compiled search is found again, wherever DMAN lies, and old ones are removed."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import dman_gui
from dman_gui.model.times import DAY
from dman_gui.solver import cache, warmup
from dman_gui.solver.kernel import storing
from dman_gui.solver.kernel.jit import entry

LOAD = """
import sys
from dman_gui.solver import cache, warmup
from dman_gui.solver.kernel.sweep import sweep
assert warmup.is_compiled()
warmup.load()
print(cache.kernel_cache(), len(sweep.stats.cache_misses), "numba.np.linalg" in sys.modules)
"""


@pytest.fixture
def caches(tmp_path, monkeypatch):
    """An empty cache folder, for this test alone."""
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(cache, "kernel_cache", cache.kernel_cache.__wrapped__)
    monkeypatch.setattr(storing, "kernel_cache", cache.kernel_cache)
    return tmp_path


def double(number):
    return 2 * number


def test_a_kernel_shipped_with_a_copy_of_dman_loads_without_numbas_compiler(tmp_path):
    warmup.load()
    copy = shutil.copytree(Path(dman_gui.__file__).parent, tmp_path / "dman_gui")
    shipped = copy / "solver" / "compiled" / cache.kernel_cache().name
    shutil.copytree(cache.kernel_cache(), shipped)
    said = subprocess.check_output([sys.executable, "-c", LOAD], cwd=tmp_path, text=True)
    assert said.rsplit(maxsplit=2) == [str(shipped), "0", "False"]


def test_another_processor_gets_another_folder(caches, monkeypatch):
    own = cache.kernel_cache()
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    assert cache.kernel_cache() != own


@pytest.mark.skipif(sys.platform != "linux", reason="the description of the processor is Linux's")
def test_the_folder_follows_the_processors_features_and_not_its_speed(caches, monkeypatch):
    def folder(flags, megahertz):
        (caches / "cpuinfo").write_text(f"model name : X\ncpu MHz : {megahertz}\nflags : {flags}\n")
        return cache.kernel_cache()

    monkeypatch.setattr(cache, "_CPU_INFO", caches / "cpuinfo")
    assert folder("avx2", 2000) == folder("avx2", 3000) != folder("avx2 avx512f", 2000)


def test_only_kernels_unused_for_a_month_are_removed(caches):
    own = cache.kernel_cache().name
    for name, days in {own: 99, "kernel-old": 31, "kernel-recent": 29, "other": 99}.items():
        (caches / name).mkdir(exist_ok=True)
        (caches / name / "compiled").touch()
        os.utime(caches / name, (time.time() - days * DAY,) * 2)
    cache.record_use()
    assert {folder.name for folder in caches.iterdir()} == {own, "kernel-recent", "other"}


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_compiled_again_once(caches, damaged):
    entry(double)(1)
    (path,) = cache.kernel_cache().glob(damaged)
    path.write_bytes(path.read_bytes()[:20])
    first, second = entry(double), entry(double)
    assert (first(2), second(3)) == (4, 6)
    assert (len(first.stats.cache_misses), len(second.stats.cache_misses)) == (1, 0)
