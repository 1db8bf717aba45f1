"""Groups of options that several commands share, and the reading of options' values."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from pathlib import Path
from typing import Any

from dman_gui.files.times.parsing import parse_time
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, nearest_time


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each dataclass parameter as its fields, and hand the command the dataclass."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {n: p.annotation for n, p in own.items() if is_dataclass(p.annotation)}
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @wraps(command)
    def regrouped(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{member: values.pop(member) for member in members[name]})
        command(**values)

    flat = [p for name in own for p in (members[name].values() if name in groups else [own[name]])]
    keyword = inspect.Parameter.KEYWORD_ONLY
    regrouped.__signature__ = inspect.Signature([p.replace(kind=keyword) for p in flat])  # type: ignore[attr-defined]
    regrouped.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return regrouped


def shift_limit(text: str) -> int | None:
    if text.lower() == "none":
        return None
    if not (text.isdecimal() and len(text) < 10):
        cause = Message("option.not-a-limit", "{text!r} is not a whole number or none", text=text)
        raise InputError(cause, source="--max-shift")
    return int(text)


def require_toml_name(output: Path | None) -> None:
    if output is not None and output.suffix.lower() != ".toml":
        cause = Message("option.not-toml", "the name must end in .toml")
        raise InputError(cause, source=str(output))


def time_in(scenario: Scenario, text: str, option: str) -> Time:
    """A time on the scenario's clock. Without a date it is the one nearest to the flights."""
    try:
        stamp = parse_time(text)
    except ValueError as error:
        raise InputError(str(error), source=option) from None
    second = stamp.second_in_zone(scenario.utc_offset_s)
    if stamp.day is not None:
        return stamp.day + second
    times = [flight.expected_off_block or flight.etot or 0 for flight in scenario.flights] or [0]
    return nearest_time(second, (min(times) + max(times)) // 2)
