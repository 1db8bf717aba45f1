"""A stand-in for the Overpass server, on this computer."""

import json
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from urllib.parse import parse_qs

from dman_gui.files.layouts import overpass
from tests.support.layout_files import overpass_answer, usual_field


class StandIn(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        server.requests.append((self.headers["User-Agent"], form["data"][0]))
        if server.status is None:
            server.released.wait(10)
            return
        self.send_response(server.status)
        self.send_header("Retry-After", "45")
        self.end_headers()
        self.wfile.write(server.body)

    def log_message(self, *_):
        pass


@contextmanager
def stand_in_server(monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.requests, server.released = [], Event()
        server.status, server.body = 200, json.dumps(overpass_answer(usual_field())).encode()
        monkeypatch.setenv("DMAN_OVERPASS_URL", f"http://127.0.0.1:{server.server_port}/api")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(overpass, "_paused_until", {})
        Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.released.set()
        server.shutdown()
