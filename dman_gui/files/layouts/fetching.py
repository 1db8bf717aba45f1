"""An airport's layout from OpenStreetMap. Each answer is kept in the user's folder."""

import time
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from dman_gui.files.atomic import write_atomically
from dman_gui.files.layouts.reading import MAX_JSON_BYTES, ImportedLayout, finished, osm_survey
from dman_gui.files.layouts.survey import Wanted, on_earth
from dman_gui.files.progress import Progress
from dman_gui.files.text import read_bytes
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY
from dman_gui.user_folders import data_folder, writable_folder

_RADIUS_M = 8_000
_KEPT_S = 30 * DAY


def fetch_layout(
    code: str, latitude: float, longitude: float, *, progress: Progress | None = None
) -> ImportedLayout:
    """Call it only when the user asks. `progress` may raise `Cancelled`."""
    from dman_gui.files.layouts import overpass
    from dman_gui.files.layouts.osm.features import KINDS

    wanted = Wanted(code.strip().upper(), on_earth(latitude, longitude))
    place, folder = f"{latitude:.3f},{longitude:.3f}", writable_folder(data_folder(), "layouts")
    copy = folder / f"{place}.json" if folder else None
    if copy and (kept := _kept(copy, wanted)):
        return kept
    query = (
        f"[out:json][timeout:{overpass.QUERY_TIMEOUT_S}];"
        f'nwr["aeroway"~"^({"|".join(KINDS)})$"](around:{_RADIUS_M},{place});out geom;'
    )
    try:
        answer = overpass.ask(query, progress)
        fetched = _layout_in(answer, wanted)
    except InputError as error:
        raise InputError(error.cause, source="OpenStreetMap (Overpass)") from None
    if copy:
        with suppress(InputError):
            write_atomically(copy, answer)
    return fetched


def _layout_in(answer: bytes, wanted: Wanted) -> ImportedLayout:
    return finished(osm_survey(answer.decode(errors="replace"), wanted), wanted)


def _kept(copy: Path, wanted: Wanted) -> ImportedLayout | None:
    """None if there is no copy, or it is old or damaged."""
    with suppress(OSError, InputError):
        if time.time() - (saved := copy.stat().st_mtime) < _KEPT_S:
            kept = _layout_in(read_bytes(copy, MAX_JSON_BYTES), wanted)
            notice = Message(
                "layout.kept-copy",
                "This is OpenStreetMap's answer of {date}. To ask again, delete {path}.",
                path=str(copy),
                date=date.fromtimestamp(saved).isoformat(),
            )
            return replace(kept, notices=(*kept.notices, notice))
    return None
