"""What the windows remember between starts: layout, theme, language and recent files."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QObject, QSettings

from dman_gui.user_folders import data_folder

_FORMAT = "1"
_MOST_RECENT = 8


class Preferences:
    """The settings file. One of a newer format is neither read nor written."""

    def __init__(self, parent: QObject | None = None, *, remembered: bool = True) -> None:
        path = data_folder() / "console.ini"
        self._file = QSettings(str(path), QSettings.Format.IniFormat, parent)
        self._remembered = remembered and str(self._file.value("format", _FORMAT)) == _FORMAT

    def flag(self, name: str, default: bool) -> bool:
        return {"true": True, "false": False}.get(str(self._read(name)).lower(), default)

    def text(self, name: str) -> str:
        value = self._read(name)
        return value if isinstance(value, str) else ""

    def state(self, name: str) -> QByteArray:
        value = self._read(name)
        return value if isinstance(value, QByteArray) else QByteArray()

    def put(self, name: str, value: object) -> None:
        if self._remembered:
            self._file.setValue("format", _FORMAT)
            self._file.setValue(name, value)
            self._file.sync()

    def recent(self) -> list[tuple[Path, str | None]]:
        """Each file with the airport that it was opened for, newest first."""
        found = []
        for number in range(_MOST_RECENT):
            path, airport = (
                self._read(f"recent/file{number}"),
                self._read(f"recent/airport{number}"),
            )
            if path and isinstance(path, str):
                found.append(
                    (Path(path), airport if airport and isinstance(airport, str) else None)
                )
        return found

    def add_recent(self, path: Path, airport: str | None = None) -> None:
        if airport and Path(airport).is_file():
            airport = str(Path(airport).resolve())
        others = (entry for entry in self.recent() if entry[0] != path.resolve())
        for number, entry in enumerate([(path.resolve(), airport), *others][:_MOST_RECENT]):
            self.put(f"recent/file{number}", str(entry[0]))
            self.put(f"recent/airport{number}", entry[1] or "")

    def _read(self, name: str) -> object:
        return self._file.value(name) if self._remembered else None
