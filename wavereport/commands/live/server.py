"""Serving the report to this machine alone. No address leads to a file."""

import contextlib
import errno
import os
import socketserver
import time
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler

from ...core.errors import InputError
from .pages import POLICY, live_page, plain_page
from .report import LiveReport

_LOOPBACK = "127.0.0.1"
_HOSTS = (_LOOPBACK, "localhost", "[::1]")
_USUAL_PORT = 8710
_WAIT_SECONDS = 1.0  # a browser has few connections, which its tabs must share
_POLL_SECONDS = 0.02


class Server(socketserver.ThreadingTCPServer):
    allow_reuse_address = os.name != "nt"  # there it would let two servers take one port
    daemon_threads = True

    def __init__(self, report: LiveReport, port: int) -> None:
        self.report = report
        super().__init__((_LOOPBACK, port), _Handler)

    @property
    def address(self) -> str:
        return f"http://{_LOOPBACK}:{self.server_address[1]}/"


def server_for(report: LiveReport, port: int | None) -> Server:
    """With no port given, the usual one if it is free, so that an open tab finds a preview that was started again."""
    if port is None:
        with contextlib.suppress(OSError):
            return Server(report, _USUAL_PORT)
    try:
        return Server(report, port or 0)
    except OSError as error:
        cause = "another program is using it" if error.errno == errno.EADDRINUSE else error.strerror
        raise InputError(f"--port {port}: cannot be opened ({cause}). Give another, or leave it out.") from None


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 60

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # the tab was closed
            super().handle()

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        host = self.headers.get("Host", _LOOPBACK).lower()
        # Another site's page could otherwise read the report, by pointing a name of its own at this machine.
        if host not in _HOSTS and host.rpartition(":")[0] not in _HOSTS:
            self._reply(HTTPStatus.FORBIDDEN, "The preview answers only to localhost.")
        elif path == "/":
            self._reply(HTTPStatus.OK, live_page(self.server.report.current()), "html")
        elif path == "/report.html":
            self._reply(HTTPStatus.OK, plain_page(self.server.report.current()), "html")
        elif path == "/changed":
            self._reply(HTTPStatus.OK, "yes" if self._changes(query) else "no")
        else:
            self._reply(HTTPStatus.NOT_FOUND, "The preview serves nothing but the report.")

    do_HEAD = do_GET

    def _changes(self, edition: str) -> bool:
        end = time.monotonic() + _WAIT_SECONDS
        while not self.server.report.is_past(edition):
            if time.monotonic() > end:
                return False
            time.sleep(_POLL_SECONDS)
        return True

    def _reply(self, status: HTTPStatus, text: str, kind: str = "plain") -> None:
        content = text.encode(errors="replace")
        self.send_response(status)
        self.send_header("Content-Type", f"text/{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Content-Security-Policy", POLICY)
        self.send_header("Cross-Origin-Resource-Policy", "same-origin")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(content)

    def log_message(self, *_: object) -> None:
        """Requests are of no interest to the engineer."""
