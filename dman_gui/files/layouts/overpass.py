"""One request to an Overpass server, which is shared and so is never asked twice unbidden."""

import os
import time
from concurrent.futures import Future, wait
from http import HTTPStatus
from http.client import HTTPException
from math import ceil
from threading import Event, Thread
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

from dman_gui.files.layouts.reading import MAX_JSON_BYTES
from dman_gui.files.progress import Progress
from dman_gui.files.text import MEGABYTE
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

QUERY_TIMEOUT_S = 60

_PUBLIC_SERVER = "https://overpass-api.de/api/interpreter"
_HEADERS = {"User-Agent": "DMAN (dman-gui, an open-source departure manager for tower training)"}
_TIMEOUT_S = QUERY_TIMEOUT_S + 30
_POLL_S = 0.1
_PAUSE_S, _LONGEST_PAUSE_S = 30, 600
_USUAL_BYTES = 2 * MEGABYTE
_FETCHING = Message("layout.fetching", "Asking OpenStreetMap")
_TOO_SLOW = Message("overpass.too-slow", "the server did not answer in time; try again later")
_BUSY = {
    HTTPStatus.TOO_MANY_REQUESTS: Message(
        "overpass.too-many",
        "the server has had too many requests from your address (429); try again in a minute",
    ),
    HTTPStatus.GATEWAY_TIMEOUT: Message(
        "overpass.busy", "the server is too busy at the moment (504); try again in a few minutes"
    ),
}

_paused_until: dict[str, float] = {}


def ask(query: str, progress: Progress | None) -> bytes:
    """The answer is awaited on a thread, so that `progress` can cancel while nothing comes."""
    url = os.environ.get("DMAN_OVERPASS_URL") or _PUBLIC_SERVER
    if not url.startswith(("http://", "https://")):
        raise InputError(
            Message("overpass.bad-url", "DMAN_OVERPASS_URL must begin with http:// or https://")
        )
    if (pause_s := _paused_until.get(url, 0) - time.monotonic()) > 0:
        cause = Message(
            "overpass.paused",
            "the server was busy just now; try again in {seconds} s",
            seconds=ceil(pause_s),
        )
        raise InputError(cause)
    download, deadline = _Download(url, query), time.monotonic() + _TIMEOUT_S
    Thread(target=download.run, name="overpass", daemon=True).start()
    try:
        while not wait([download.answer], _POLL_S).done:
            if progress:
                progress(_FETCHING, len(download.data) / (len(download.data) + _USUAL_BYTES))
            if time.monotonic() > deadline:
                raise InputError(_TOO_SLOW)
        return download.answer.result()
    except HTTPError as error:
        raise InputError(_refusal(url, error)) from None
    except InputError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(_failure(error)) from None
    finally:
        download.unwanted.set()


class _Download:
    def __init__(self, url: str, query: str) -> None:
        self._url, self._query = url, query
        self.data = bytearray()
        self.answer: Future[bytes] = Future()
        self.unwanted = Event()

    def run(self) -> None:
        try:
            self._read()
            self.answer.set_result(bytes(self.data))
        except Exception as error:
            self.answer.set_exception(error)

    def _read(self) -> None:
        body = urlencode({"data": self._query}).encode()
        with urlopen(Request(self._url, body, _HEADERS), timeout=_TIMEOUT_S) as reply:
            while not self.unwanted.is_set() and (chunk := reply.read1(MEGABYTE)):
                self.data += chunk
                if len(self.data) > MAX_JSON_BYTES:
                    cause = Message(
                        "overpass.too-large",
                        "the answer is larger than the limit of {megabytes} MB",
                        megabytes=MAX_JSON_BYTES // MEGABYTE,
                    )
                    raise InputError(cause)


def _refusal(url: str, error: HTTPError) -> Message:
    error.close()
    if error.code not in _BUSY:
        return Message("overpass.refused", "the server refused with error {code}", code=error.code)
    asked = error.headers.get("Retry-After", "")
    pause_s = min(_LONGEST_PAUSE_S, max(_PAUSE_S, float(asked) if asked.isdecimal() else 0))
    _paused_until[url] = time.monotonic() + pause_s
    return _BUSY[HTTPStatus(error.code)]


def _failure(error: Exception) -> Message:
    reason = error.reason if isinstance(error, URLError) else error
    if isinstance(reason, TimeoutError):
        return _TOO_SLOW
    return Message(
        "overpass.unreachable",
        "the server could not be reached ({problem}); check the network, or import a file",
        problem=getattr(reason, "strerror", None) or str(reason),
    )
