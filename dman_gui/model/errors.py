"""The errors that a user can cause and mend."""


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
        parts = (
            self.source,
            None if self.line is None else f"line {self.line}",
            None if self.column is None else f"column {self.column}",
        )
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.cause}" if place else self.cause


class ConflictError(InputError):
    """Inputs that contradict each other, such as a pin inside a closure."""

    def __init__(self, cause: str, flight_ids: tuple[int, ...] = ()) -> None:
        super().__init__(cause)
        self.flight_ids = flight_ids
