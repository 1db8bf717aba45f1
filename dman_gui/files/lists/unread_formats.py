"""Formats that DMAN knows and does not read, so that it can refuse them by their names."""

import io
import re
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from dman_gui.files.text import MAX_FILE_BYTES
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

_SNIFFED = 4000
_SAVE_AS_LIST = Message("unread.save", "save its flights as CSV or XLSX")
_UNPACK = Message("unread.unpack", "unpack it first")
_TAKE_A_DAY = Message("unread.schedule", "export one day's flights from it as CSV or XLSX")
_IMPORT_CDM = Message("unread.cdm", "dman import-cdm makes an airport of it")
_IMPORT_LAYOUT = Message(
    "unread.layout", "give it to File > New airport, or to dman new-airport CODE --layout FILE"
)
_ARCHIVE = Message("unread.archive", "a compressed archive")

_BY_FIRST_BYTES = (
    (rb"%PDF-", Message("unread.pdf", "a PDF document"), _SAVE_AS_LIST),
    (rb"\{\\rtf", Message("unread.rtf", "an RTF document"), _SAVE_AS_LIST),
    (rb"PAR1[\0-\x1f]", Message("unread.parquet", "a Parquet file"), _SAVE_AS_LIST),
    (rb"SQLite format 3\0", Message("unread.sqlite", "an SQLite database"), _SAVE_AS_LIST),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", Message("unread.image", "a picture"), _SAVE_AS_LIST),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ", _ARCHIVE, _UNPACK),
)
_BY_MEMBER = {
    "xl/workbook.bin": Message("unread.xlsb", "a binary Excel workbook (XLSB)"),
    "word/document.xml": Message("unread.word", "a Word document"),
    "Index/Document.iwa": Message("unread.numbers", "an Apple Numbers document"),
}
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "mimetype"}
_BY_TEXT = (
    (
        r"\A\s*1AIRLINE STANDARD SCHEDULE DATA SET"
        r"|^3[ A-Z][A-Z\d ]{3}[\d ]{8}[A-Z](\d\d[A-Z]{3}\d\d){2}",
        Message("unread.ssim-file", "an IATA SSIM schedule file"),
        _TAKE_A_DAY,
    ),
    (
        r"^(SCR|SIR|SAL|SHL|SMA|SAQ|WCR|WIR|GCR) *\n(/.*\n)?([SW]\d\d|[A-Z]{4}) *$"
        r"|^(SSM|ASM) *\n(UTC|LT) *$",
        Message("unread.ssim-message", "an IATA SSIM message"),
        _TAKE_A_DAY,
    ),
    (
        r"^(MVT|MVA|LDM) *\n[A-Z\d]{3,8}/\d\d",
        Message("unread.movement", "an IATA movement or load message"),
        _SAVE_AS_LIST,
    ),
    (
        r"^(@[NS]:[^:\n]+:\d+:|\$FP[^:\n]+:\*A:|PSEUDOPILOT:)",
        Message("unread.euroscope", "a EuroScope scenario"),
        _SAVE_AS_LIST,
    ),
    (
        r'\A\s*\{[^\0]*"(primaryAirportId|startingConditions)"\s*:',
        Message("unread.atctrainer", "an ATCTrainer scenario"),
        _SAVE_AS_LIST,
    ),
    (
        r"\A[IA] *\n\d{3,4} ",
        Message("unread.x-plane", "an X-Plane airport layout"),
        _IMPORT_LAYOUT,
    ),
    (
        r'\A\s*\{[^\0]*("osm3s"\s*:|"generator"\s*:\s*"(?i:overpass)|"aeroway"\s*:)',
        Message("unread.osm", "an OpenStreetMap airport layout"),
        _IMPORT_LAYOUT,
    ),
    (
        r"^[A-Z]{4}:(A:[^:\n]*:[^:\n]*:D:|\d\d[LRC]?(:[-NSEW\d.]+){9})",
        Message("unread.cdm-airport", "an airport file of the CDM plugin"),
        _IMPORT_CDM,
    ),
    (
        r"\A\s*(<\?xml[^>]*>\s*)?<(?i:!doctype html|html|table|meta|head|body)\b",
        Message("unread.html", "a web page (HTML)"),
        Message("unread.copy-table", "open it, copy the table and paste that, or save it as CSV"),
    ),
    (r"\A\s*<\?xml\b", Message("unread.xml", "an XML document"), _SAVE_AS_LIST),
)


def refuse_large_unread_file(path: Path) -> None:
    """What it is helps more than that it is too large, as X-Plane's file of the world is."""
    start = b""
    with suppress(OSError, ValueError):
        if path.stat().st_size > MAX_FILE_BYTES:
            with path.open("rb") as file:
                start = file.read(_SNIFFED)
    refuse_unread_text(start.decode("utf-8-sig", "replace").replace("\r", ""), str(path))


def refuse_unread_bytes(data: bytes, source: str) -> None:
    for pattern, name, remedy in _BY_FIRST_BYTES:
        if re.match(pattern, data):
            raise _refusal(name, remedy, source)
    members: set[str] = set()
    if data.startswith(b"PK"):
        # A damaged archive is for the reader of workbooks to report.
        with suppress(Exception):
            members = set(ZipFile(io.BytesIO(data)).namelist())
    for member in members.intersection(_BY_MEMBER):
        raise _refusal(_BY_MEMBER[member], _SAVE_AS_LIST, source)
    if members and members.isdisjoint(_WORKBOOK_MEMBERS):
        raise _refusal(_ARCHIVE, _UNPACK, source)


def refuse_unread_text(text: str, source: str) -> None:
    for pattern, name, remedy in _BY_TEXT:
        if re.search(pattern, text[:_SNIFFED], re.MULTILINE):
            raise _refusal(name, remedy, source)


def _refusal(name: Message, remedy: Message, source: str) -> InputError:
    cause = Message(
        "list.unread-format",
        "this is {format}, which DMAN does not read as a flight list; {remedy}",
        format=name,
        remedy=remedy,
    )
    return InputError(cause, source=source)
