# PyInstaller's recipe, for every platform. build.py runs it.
import sys
from importlib import metadata
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

sys.path.insert(0, SPECPATH)
import icons
import launch
import licences
import trimming

launch.target_any_processor()
from dman_gui.bundled import RESOURCES
from dman_gui.solver import cache, warmup

HERE, WORK = Path(SPECPATH), Path(workpath)

warmup.load()
kernel = cache.kernel_cache()
icon = icons.write_all(RESOURCES / "icons" / "dman.svg", WORK)

found = Analysis(
    [str(HERE / "launch.py")],
    pathex=[str(HERE.parent)],
    datas=[
        (str(RESOURCES), "dman_gui/resources"),
        (str(kernel), f"dman_gui/solver/compiled/{kernel.name}"),
        *collect_data_files("airportsdata", includes=["*.csv"]),
        *copy_metadata("dman-gui"),
        *copy_metadata("numba"),
    ],
    excludes=trimming.UNUSED_MODULES,
    # The name of the kernel's folder is a digest of these sources.
    module_collection_mode={"dman_gui.solver.kernel": "pyz+py", "dman_gui.solver.problem": "pyz+py"},
)
binaries, datas = trimming.needed(found.binaries, found.datas)
modules = PYZ(found.pure)
executables = [
    EXE(modules, found.scripts, name=name, console=terminal, icon=icon, exclude_binaries=True)
    for name, terminal in ((launch.CONSOLE, False), ("dman", True))
]
notices = licences.collect([*found.pure, *found.scripts, *binaries], WORK / "licences")
folder = COLLECT(*executables, binaries, datas, name="dman")
top = Path(folder.name)
licences.copy_into(top, notices)

if sys.platform == "linux":
    trimming.strip_symbols(top / "_internal")
    icons.add_desktop_entry(top, RESOURCES / "icons" / "dman.svg")
elif sys.platform == "darwin":
    BUNDLE(
        folder,
        Tree(str(notices), prefix="licences"),
        name="DMAN.app",
        icon=icon,
        version=metadata.version("dman-gui"),
        # The bundle would otherwise take these from the command line's executable.
        info_plist={"CFBundleExecutable": launch.CONSOLE, "LSBackgroundOnly": False},
    )
