"""The trainee's past runs, in the user's folder."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from filelock import FileLock
from pydantic import NaiveDatetime

from dman_gui.files.os_errors import error_text
from dman_gui.files.scenarios.records import Codec, Key, RecordFormat
from dman_gui.files.toml import Document, validate
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.training.debrief import Debrief
from dman_gui.training.exercise import Help
from dman_gui.training.files.builtin import translatable
from dman_gui.training.files.documents import read_document, write_document
from dman_gui.training.files.recordings import SUFFIX, load_recording, save_recording
from dman_gui.training.recording import Recording
from dman_gui.user_folders import data_folder

_KIND = "dman-history"
_DAMAGED = Message("history.damaged", "is damaged, or is not a DMAN history")
_LOCK_WAIT_S = 3


@dataclass(frozen=True, kw_only=True)
class HistoryEntry:
    """One past run: when it ended, how it went, and the name of its recording's file."""

    when: NaiveDatetime
    exercise: str
    title: str
    seed: int
    help: Help
    score: int
    total_delay_s: int
    queue_s: int
    goals_met: bool
    retaken: bool = False
    """It was taken over from a replay, so the trainee knew what was coming."""
    recording: str


_ENTRY = RecordFormat(
    HistoryEntry,
    Key("when", "when", codec=Codec(datetime.isoformat, lambda text: text)),
    Key("exercise", "exercise"),
    Key("title", "title"),
    Key("seed", "seed"),
    Key("help", "help"),
    Key("score", "score"),
    Key("total_delay_s", "total_delay_s"),
    Key("queue_s", "queue_s"),
    Key("goals_met", "goals_met"),
    Key("retaken", "retaken", False),
    Key("recording", "recording"),
)


class _File(Document):
    runs: list[dict[str, Any]]


class History:
    """The list of past runs, each with its recording.

    Runs that cannot be written stay in memory, and are tried again with the next one.
    A damaged or newer history is reported, and never written to.
    """

    def __init__(self) -> None:
        self.folder = data_folder() / "training"
        self.problem = ""
        """Why the history could not be read or written, without a full stop."""
        self.written: list[Recording] = []
        """The recordings that the last successful `add` wrote."""
        self._path = self.folder / "history.json"
        self._saved: list[HistoryEntry] = []
        self._unsaved: list[tuple[HistoryEntry, Recording]] = []
        try:
            self._saved = self._read()
        except (InputError, OSError) as error:
            self.problem = Message(
                "history.unreadable", "The history cannot be read: {cause}", cause=error_text(error)
            )

    @property
    def entries(self) -> list[HistoryEntry]:
        """Oldest first."""
        return [*self._saved, *(entry for entry, _ in self._unsaved)]

    def add(self, debrief: Debrief, *, retaken: bool = False) -> None:
        recording, figures, now = debrief.recording, debrief.own.figures, datetime.now()
        name = re.sub(r"[^\w-]+", "-", recording.exercise.name)[:40]
        entry = HistoryEntry(
            when=now.replace(microsecond=0),
            exercise=recording.exercise.name,
            title=recording.exercise.title,
            seed=recording.seed,
            help=recording.help,
            score=debrief.own.score,
            total_delay_s=figures.total_delay_s,
            queue_s=figures.queue_s,
            goals_met=debrief.own.run.finished and all(met for _, met in debrief.goals()),
            retaken=retaken,
            recording=f"{now:%Y%m%d-%H%M%S}-{name}-{uuid4().hex[:4]}{SUFFIX}",
        )
        self._unsaved.append((entry, recording))
        try:
            self._write()
        except (InputError, OSError) as error:
            self.problem = Message(
                "history.unwritable",
                "This run could not be added to the history: {cause}",
                cause=error_text(error),
            )
        else:
            self.problem = ""

    def recording(self, entry: HistoryEntry) -> Recording:
        kept = next((recording for each, recording in self._unsaved if each is entry), None)
        return kept or load_recording(self.folder / Path(entry.recording).name)

    def _read(self) -> list[HistoryEntry]:
        with suppress(NotADirectoryError):
            if self._path.exists():
                return read_document(self._path, _KIND, _DAMAGED, _entries)
        return []

    def _write(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        for entry, recording in self._unsaved:
            save_recording(recording, self.folder / entry.recording)
        # Another window may have added runs since this one read the file.
        with FileLock(self.folder / "history.lock", timeout=_LOCK_WAIT_S):
            entries = [*self._read(), *(entry for entry, _ in self._unsaved)]
            runs = [_ENTRY.to_row(entry, with_defaults=True) for entry in entries]
            write_document(self._path, _KIND, {"format": _File.newest_format, "runs": runs})
        self.written = [recording for _, recording in self._unsaved]
        self._saved, self._unsaved = entries, []


def _entries(data: object) -> list[HistoryEntry]:
    runs = _ENTRY.from_rows("runs", validate(_File, data).runs)
    return [replace(run, title=translatable(run.exercise, run.title)) for run in runs]
