"""The errors that a user can cause and mend."""

from dman_gui.model.messages import Message, joined


class InputError(ValueError):
    """Input that cannot be used, with its place as far as that is known."""

    def __init__(
        self,
        cause: str,
        *,
        source: str | None = None,
        line: int | None = None,
        column: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.source = source
        self.line = line
        self.column = column

    def __str__(self) -> str:
        parts = [self.source or ""]
        if self.line is not None:
            parts.append(Message("place.line", "line {line}", line=self.line))
        if self.column is not None:
            parts.append(Message("place.column", "column {column}", column=self.column))
        if place := joined(parts, Message("separator.place", ", ")):
            return Message("place.cause", "{place}: {cause}", place=place, cause=self.cause)
        return self.cause


class ConflictError(InputError):
    """Inputs that contradict each other, such as a pin inside a closure."""

    def __init__(self, cause: str, flight_ids: tuple[int, ...] = ()) -> None:
        super().__init__(cause)
        self.flight_ids = flight_ids
