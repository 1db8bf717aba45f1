"""The `dman` command."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from dman_gui import faults
from dman_gui.cli.terminal import BAD_INPUT, notify, report_error, report_fault, tolerate_any_text
from dman_gui.language import ENGLISH, LANGUAGES, environment_language, use_language
from dman_gui.model.errors import InputError


def main(arguments: Sequence[str] | None = None) -> None:
    # NumPy's pool of threads would never be used.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    tolerate_any_text()
    _choose_language()
    # The commands translate their help as they are imported, so the language must come first.
    from dman_gui.cli.commands import run_command

    # Imported modules never become garbage, so the collector need not look through them.
    gc.freeze()
    atexit.register(gc.freeze)
    with faults.watching(report_fault):
        try:
            status = run_command(arguments)
        except InputError as error:
            report_error(error)
            status = BAD_INPUT
        except Exception as error:
            faults.record(error)
            status = faults.FAULT_STATUS
    sys.exit(status)


def _choose_language() -> None:
    """The system's locale does not count, so that a script gets the same output everywhere."""
    language = environment_language()
    use_language(language or ENGLISH)
    if language is None and (asked := os.environ.get("DMAN_LANGUAGE", "").strip()):
        choices = " or ".join(LANGUAGES)
        notify([f"DMAN_LANGUAGE must be {choices}, not {asked!r}, so this is in English."])
