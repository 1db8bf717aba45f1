"""From a file to a layout. The content decides the format, not the file's name."""

import io
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from dman_gui.files.json_errors import json_problem
from dman_gui.files.layouts import limits
from dman_gui.files.layouts.apt_dat.finding import AirportRows, find_airport
from dman_gui.files.layouts.survey import RunwayFlow, Survey, Wanted
from dman_gui.files.places import Place, distance_nm, find_place
from dman_gui.files.progress import READING, Progress
from dman_gui.files.text import MEGABYTE, decode, opened, too_large, unicode_form
from dman_gui.model.errors import InputError
from dman_gui.model.layout import Layout
from dman_gui.model.messages import Message

MAX_JSON_BYTES = 30 * MEGABYTE

_MAX_APT_DAT_BYTES = 2_000 * MEGABYTE
_SNIFFED_BYTES = 4096
_APT_DAT = re.compile(r"\s*(?:[IA]\s+\d{3,4}\b|1[ \t]+-?\d+[ \t]+[01][ \t]+[01][ \t]+\w)")
_SAME_AIRPORT_KM = 4
_NM_KM = 1.852
_OTHER_FORMATS = {
    rb"PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!|BZh": Message(
        "layout.archive", "this is a compressed archive; unpack it first"
    ),
    rb"(?s).{0,200}(?:<osm|OSMHeader)": Message(
        "layout.osm-xml",
        "this is OpenStreetMap's XML or PBF; export it as Overpass JSON or as GeoJSON",
    ),
}
_NOT_A_LAYOUT = Message(
    "layout.unknown-format", "this is not an X-Plane apt.dat file, Overpass JSON or GeoJSON"
)


@dataclass(frozen=True, kw_only=True)
class ImportedLayout:
    """A layout, with what else its file says and what the user should know about it."""

    layout: Layout
    code: str
    """The file's own, or else the one that was asked for. It may be empty, as may `name`."""
    name: str
    flows: tuple[RunwayFlow, ...]
    notices: tuple[Message, ...]


def read_layout(path: Path, code: str = "", *, progress: Progress | None = None) -> ImportedLayout:
    """`code` picks one of a file's airports, and has the layout of another airport refused."""
    code = code.strip().upper()
    place = find_place(code)
    wanted = Wanted(place.icao, (place.lat, place.lon)) if place else Wanted(code)
    try:
        return finished(_survey(path, wanted, progress), wanted)
    except InputError as error:
        raise InputError(
            error.cause, source=str(path), line=error.line, column=error.column
        ) from None


def finished(survey: Survey, wanted: Wanted) -> ImportedLayout:
    from dman_gui.files.layouts.network import finish_layout
    from dman_gui.files.layouts.notices import layout_notices

    _check_airport(survey, wanted)
    layout = finish_layout(survey)
    return ImportedLayout(
        layout=layout,
        code=survey.code or wanted.code,
        name=survey.name,
        flows=survey.flows,
        notices=(*survey.notices, *layout_notices(layout)),
    )


def osm_survey(text: str, wanted: Wanted) -> Survey:
    from dman_gui.files.layouts.osm.aeroways import survey_of

    limits.JSON_VALUES.check(text.count("{") + text.count("["))
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        cause = Message(
            "list.bad-json", "this is not valid JSON: {problem}", problem=json_problem(error)
        )
        raise InputError(cause, line=error.lineno, column=str(error.colno)) from None
    except (RecursionError, ValueError):
        raise InputError(_NOT_A_LAYOUT) from None
    return survey_of(document, wanted)


def _survey(path: Path, wanted: Wanted, progress: Progress | None) -> Survey:
    from dman_gui.files.layouts.apt_dat.rows import survey_of

    content = _content(path, wanted.code, progress)
    return osm_survey(content, wanted) if isinstance(content, str) else survey_of(content)


def _content(path: Path, code: str, progress: Progress | None) -> AirportRows | str:
    """One airport of an apt.dat file, or all of a JSON file. It may come through a pipe."""
    with opened(path) as file:
        head = file.peek(_SNIFFED_BYTES)[:_SNIFFED_BYTES]
        form = unicode_form(head)
        encoding = form if form.startswith(("utf-16", "utf-32")) else "utf-8-sig"
        start = head.decode(encoding, errors="replace")
        if _APT_DAT.match(start):
            return find_airport(_chunks(file, path, encoding, progress), code)
        if not start.lstrip().startswith(("{", "[")):
            known = (cause for mark, cause in _OTHER_FORMATS.items() if re.match(mark, head))
            raise InputError(next(known, _NOT_A_LAYOUT))
        if len(data := file.read(MAX_JSON_BYTES + 1)) > MAX_JSON_BYTES:
            raise too_large(path, MAX_JSON_BYTES)
    return decode(data, str(path)).text


def _chunks(file: BinaryIO, path: Path, encoding: str, progress: Progress | None) -> Iterator[str]:
    """Bytes that are not UTF-8 are kept, so that each name can be decoded by itself."""
    size = path.stat().st_size
    if size > _MAX_APT_DAT_BYTES:
        raise too_large(path, _MAX_APT_DAT_BYTES)
    errors = "surrogateescape" if encoding == "utf-8-sig" else "replace"
    with io.TextIOWrapper(file, encoding, errors) as text:
        while chunk := text.read(MEGABYTE):
            if progress and size:
                progress(READING, file.tell() / size)
            yield chunk


def _check_airport(survey: Survey, wanted: Wanted) -> None:
    if wanted.position is None or survey.code == wanted.code:
        return
    place = Place("", "", "", *wanted.position)
    ends = (survey.projection.coordinates(e.position) for s in survey.runways for e in s.ends)
    away_km = _NM_KM * min(distance_nm(place, *end) for end in ends)
    if away_km > _SAME_AIRPORT_KM:
        raise InputError(
            Message(
                "layout.other-airport",
                "this is the layout of another airport: its runways are {km:,.0f} km from {code}",
                km=away_km,
                code=wanted.code,
            )
        )
