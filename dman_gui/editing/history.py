"""Undo and redo over immutable states."""

from collections import deque
from typing import Generic, TypeVar

State = TypeVar("State")

MAX_STEPS = 1000


class History(Generic[State]):
    def __init__(self, state: State) -> None:
        self.state = state
        self._past: deque[tuple[str, State]] = deque(maxlen=MAX_STEPS)
        self._future: deque[tuple[str, State]] = deque()

    @property
    def undo_label(self) -> str | None:
        return self._past[-1][0] if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1][0] if self._future else None

    def push(self, label: str, state: State) -> None:
        self._past.append((label, self.state))
        self._future.clear()
        self.state = state

    def undo(self) -> bool:
        return self._step(self._past, self._future)

    def redo(self) -> bool:
        return self._step(self._future, self._past)

    def _step(self, source: deque[tuple[str, State]], target: deque[tuple[str, State]]) -> bool:
        if not source:
            return False
        label, state = source.pop()
        target.append((label, self.state))
        self.state = state
        return True
