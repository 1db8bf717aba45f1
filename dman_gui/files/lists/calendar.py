"""Putting a list's times on one clock: dates for those without, and one zone for all."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, timedelta, tzinfo
from typing import NamedTuple

from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.times.dates import midnight
from dman_gui.files.times.parsing import Stamp
from dman_gui.files.times.undated import across_midnight, step_to
from dman_gui.files.times.zones import parse_zone
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, MINUTE, Time, hhmm, nearest_time, to_datetime, zone_name

_A_MINUTE = timedelta(minutes=1)


class RowTimes(NamedTuple):
    """The times of one row, as they are written."""

    stamps: Mapping[Field, Stamp]
    """The first is the row's main time, near which the others lie."""
    day: Time | None
    """From the row's date column."""


class PlacedTimes(NamedTuple):
    """Each row's times on the list's one clock."""

    times: list[dict[Field, Time]]
    utc_offset_s: int | None
    dated: bool
    """The list has dates of its own."""
    notices: list[Message]


def place_times(
    rows: Sequence[RowTimes], mapping: ListMapping, airport_zone: str = ""
) -> PlacedTimes:
    notices = []
    offsets = {stamp.offset_s for row in rows for stamp in row.stamps.values()}
    day = midnight(mapping.day or date.today())
    # Times without a zone may be local or UTC, so the airport's zone is not put on them.
    shown_in = mapping.time_zone or ("" if None in offsets else airport_zone)
    zone = parse_zone(shown_in) if shown_in else None
    clock_s = _clock_offset_s(rows, zone, day)
    clock = zone_name(clock_s or 0)
    if shown_in != mapping.time_zone and offsets - {clock_s}:
        notices.append(
            Message(
                "list.airport-clock",
                "The times are shown on the airport's clock, {clock}.",
                clock=clock,
            )
        )
    if len(offsets - {None}) > 1:
        notices.append(
            Message(
                "list.several-zones",
                "The times are in several zones; all are shown in {clock}.",
                clock=clock,
            )
        )
    if len(offsets) > 1 and None in offsets:
        notices.append(
            Message(
                "list.zone-assumed",
                "Times without a zone are taken to be in {clock}, like the others.",
                clock=clock,
            )
        )
    main_times = [_main_time(row, clock_s) for row in rows]
    dated = any(main is not None for main in main_times)
    if dated:
        if undated := main_times.count(None):
            notices.append(
                Message(
                    "list.dates-from-neighbours",
                    "Rows without a date take it from their neighbours ({undated:,}).",
                    undated=undated,
                )
            )
        anchors = _dated_by_neighbours(rows, main_times, clock_s)
    else:
        seconds = across_midnight(
            [_first(row).second_in_zone(clock_s) for row in rows], mapping.day_starts
        )
        anchors = [day + second for second in seconds]
        if rows and mapping.day is None:
            notices.append(
                Message(
                    "list.no-dates",
                    "The list has no dates, so it is put on today, {today}.",
                    today=date.today(),
                )
            )
        if next_day := [second for second in seconds if second >= DAY]:
            notices.append(
                Message(
                    "list.crosses-midnight",
                    "The list crosses midnight: it runs from {first} to {last} the next day.",
                    first=hhmm(min(seconds)),
                    last=hhmm(max(next_day)),
                )
            )
    times = [
        {field: _near(stamp, anchor, clock_s) for field, stamp in row.stamps.items()}
        for row, anchor in zip(rows, anchors, strict=True)
    ]
    if (
        zone is not None
        and (dated or mapping.day)
        and _follow_clock_change(rows, times, zone, clock_s or 0)
    ):
        notices.append(
            Message(
                "list.clock-change",
                "The clocks change during the list; all times are shown in {clock}.",
                clock=clock,
            )
        )
    return PlacedTimes(times, clock_s, dated, notices)


def _follow_clock_change(
    rows: Sequence[RowTimes], times: Sequence[dict[Field, Time]], zone: tzinfo, clock_s: int
) -> bool:
    """Move local times from after a clock change to the list's one offset. True if any moved."""
    changed = False
    for row, placed in zip(rows, times, strict=True):
        for field, stamp in row.stamps.items():
            offset = zone.utcoffset(to_datetime(placed[field])) if stamp.offset_s is None else None
            if offset is not None and (ahead_s := offset // _A_MINUTE * MINUTE - clock_s):
                placed[field] -= ahead_s
                changed = True
    return changed


def _clock_offset_s(rows: Sequence[RowTimes], zone: tzinfo | None, day: Time) -> int | None:
    """One fixed offset for the whole list, so that gaps stay true when the clocks change."""
    stamps = (stamp for row in rows for stamp in row.stamps.values())
    if zone is None or not rows:
        return next((stamp.offset_s for stamp in stamps if stamp.offset_s is not None), None)
    first = _first(rows[0])
    moment = to_datetime((first.day or rows[0].day or day) + first.second - (first.offset_s or 0))
    if first.offset_s is None:
        offset = zone.utcoffset(moment)
    else:
        offset = moment.replace(tzinfo=UTC).astimezone(zone).utcoffset()
    return int(offset.total_seconds()) // MINUTE * MINUTE if offset else 0


def _first(row: RowTimes) -> Stamp:
    return next(iter(row.stamps.values()))


def _near(stamp: Stamp, anchor: Time, clock_s: int | None) -> Time:
    second = stamp.second_in_zone(clock_s)
    return nearest_time(second, anchor) if stamp.day is None else stamp.day + second


def _main_time(row: RowTimes, clock_s: int | None) -> Time | None:
    first = _first(row)
    day = row.day if first.day is None else first.day
    if day is not None:
        return day + first.second_in_zone(clock_s)
    other = next((stamp for stamp in row.stamps.values() if stamp.day is not None), None)
    return None if other is None else _near(first, _near(other, 0, clock_s), clock_s)


def _dated_by_neighbours(
    rows: Sequence[RowTimes], main_times: Sequence[Time | None], clock_s: int | None
) -> list[Time]:
    """A date written once holds for the rows below it, until their times pass midnight."""
    previous = next(main for main in main_times if main is not None)
    anchors = []
    for row, main in zip(rows, main_times, strict=True):
        second = _first(row).second_in_zone(clock_s)
        previous = previous + step_to(previous, second) if main is None else main
        anchors.append(previous)
    return anchors
