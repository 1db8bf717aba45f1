"""The compiled search is found again, wherever DMAN lies, and old ones are removed."""

import errno
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numba
import pytest

import dman_gui
from dman_gui.model.times import DAY
from dman_gui.solver import cache, warmup
from dman_gui.solver.kernel import portable_cache, storing
from dman_gui.solver.kernel.jit import entry

LOAD = """
import sys
from dman_gui.solver import cache, warmup
from dman_gui.solver.kernel.beam_search import beam_search
assert warmup.is_compiled()
warmup.load()
print(cache.kernel_cache(), len(beam_search.stats.cache_misses), "numba.np.linalg" in sys.modules)
"""


@pytest.fixture
def caches(tmp_path, monkeypatch):
    """An empty cache folder, for this test alone."""
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(cache, "kernel_cache", cache.kernel_cache.__wrapped__)
    for module in (storing, portable_cache):
        monkeypatch.setattr(module, "kernel_cache", cache.kernel_cache)
    return tmp_path


@pytest.fixture(params=["another version", "classes missing", "classes changed"])
def public_cache(request, caches, monkeypatch):
    """Numba's private cache classes cannot be used."""
    if request.param == "another version":
        monkeypatch.setattr(numba, "__version__", "0.99.0")
    elif request.param == "classes missing":
        monkeypatch.delitem(sys.modules, portable_cache.__name__)
        monkeypatch.delattr("numba.core.caching.CompileResultCacheImpl")
    else:
        monkeypatch.delattr(portable_cache._Locator, "get_source_stamp")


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


def test_without_numbas_private_classes_its_public_cache_is_kept_in_our_folder(public_cache):
    usual = numba.config.CACHE_DIR
    first, second = entry(double), entry(double)
    assert first(2) == 4
    assert (entry(double)(3), second(4), len(second.stats.cache_hits)) == (6, 8, 1)
    assert Path(second.stats.cache_path).parent == cache.kernel_cache()
    assert usual == numba.config.CACHE_DIR


@pytest.mark.parametrize("damaged", ["*/*.nbi", "*/*.nbc"])
def test_a_damaged_public_cache_is_compiled_again_once(public_cache, damaged):
    entry(double)(1)
    (path,) = cache.kernel_cache().glob(damaged)
    path.write_bytes(path.read_bytes()[:20])
    first, second = entry(double), entry(double)
    storing.call_first_time(first, 1)
    assert (first(2), second(3), len(second.stats.cache_hits)) == (4, 6, 1)


def test_a_public_cache_that_cannot_be_made_is_not_moved_beside_the_source(
    public_cache, caches, monkeypatch
):
    (caches / "file").touch()
    monkeypatch.setattr(storing, "kernel_cache", lambda: caches / "file" / "folder")
    compiled = entry(double)
    assert (compiled(2), compiled.stats.cache_path) == (4, None)


def test_a_public_cache_that_cannot_be_written_costs_only_the_compile(public_cache, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    compiled = entry(double)
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", full_disk)
        storing.call_first_time(compiled, 1)
    assert (compiled(2), list(cache.kernel_cache().glob("*/*.nbi"))) == (4, [])


def test_with_no_writable_folder_at_all_nothing_is_cached(monkeypatch):
    monkeypatch.setattr(storing, "kernel_cache", lambda: None)
    compiled = entry(double)
    assert (compiled(2), compiled.stats.cache_path) == (4, None)
