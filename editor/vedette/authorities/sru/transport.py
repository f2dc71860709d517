"""One HTTP request, limited in time and size, that can be given up at any moment."""

import contextlib
import socket
import ssl
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from http import client as http
from typing import Any, NamedTuple
from urllib import request
from urllib.error import URLError
from urllib.parse import urljoin, urlsplit

import truststore

from vedette import __version__
from vedette.authorities.sru.address import checked, server_name
from vedette.errors import VedetteError
from vedette.formats.model import MEGABYTE, excerpt
from vedette.i18n import _

_GLANCE = 0.02  # seconds between two checks for a time-out or a cancel
_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 3


class Reply(NamedTuple):
    """An HTTP response, read whole."""

    status: int
    headers: http.HTTPMessage
    body: bytes


def get(url: str, seconds: float, size: int, check: Callable[[], object]) -> Reply:
    """`check` is called often, and stops the request by raising."""
    check()
    exchange, deadline = _Exchange(url, seconds, size), time.monotonic() + seconds
    # Run on a thread: a socket's time-out covers neither a DNS look-up nor a reply sent very slowly.
    threading.Thread(target=exchange.run, daemon=True).start()
    try:
        while not wait([exchange.outcome], _GLANCE).done:
            check()
            if time.monotonic() > deadline:
                raise TimeoutError
        return exchange.outcome.result()
    except (OSError, http.HTTPException, ValueError) as error:
        raise VedetteError(_explained(error, server_name(url))) from error
    finally:
        exchange.hang_up()


def cut_short(server: str) -> str:
    return _("The reply of {server} was cut short.").format(server=server)


def proxy_refusal() -> str:
    return _("The proxy asks for a name and a password, and lets nothing through.")


def _explained(error: Exception, server: str) -> str:
    cause = error.reason if isinstance(error, URLError) else error
    if isinstance(cause, http.IncompleteRead | ConnectionResetError):
        return cut_short(server)
    # For https, the proxy's reply to CONNECT reaches us only as the text of this error.
    if str(cause).startswith("Tunnel connection failed: 407"):
        return proxy_refusal()
    if isinstance(cause, TimeoutError):
        message = _("{server} did not answer in time.")
    elif isinstance(cause, ssl.SSLError):
        message = _("No secure connection could be made to {server}. Its certificate may not be trusted.")
    elif isinstance(cause, http.HTTPException):
        message = _("{server} does not answer as a web server does. Check its address.")
    else:
        message = _("{server} cannot be reached. Check the connection, the proxy and the address.")
    return message.format(server=server)


class _Exchange(request.HTTPSHandler, request.HTTPHandler):
    def __init__(self, url: str, seconds: float, size: int) -> None:
        # The system's own certificates, among which an institution puts its authority.
        super().__init__(context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
        self.outcome: Future[Reply] = Future()
        self._url, self._seconds, self._size = url, seconds, size
        self._server = server_name(url)
        self._connections: list[http.HTTPConnection] = []
        self._given_up = False

    def run(self) -> None:
        try:
            self.outcome.set_result(self._follow())
        except Exception as error:
            self.outcome.set_exception(error)

    def hang_up(self) -> None:
        self._given_up = True
        for connection in self._connections:
            if held := connection.sock:
                with contextlib.suppress(OSError):
                    held.shutdown(socket.SHUT_RDWR)

    def do_open(self, http_class: Any, req: request.Request, **options: Any) -> http.HTTPResponse:
        def connect(*arguments: Any, **more: Any) -> http.HTTPConnection:
            self._connections.append(http_class(*arguments, **more))
            return self._connections[-1]

        return super().do_open(connect, req, **options)

    def _follow(self) -> Reply:
        # Built by hand: the default opener would also read file: and ftp: addresses.
        opener, url = request.OpenerDirector(), self._url
        opener.addheaders = [("User-Agent", f"Vedette/{__version__}")]
        for handler in (request.ProxyHandler(), request.UnknownHandler(), self):
            opener.add_handler(handler)
        for _hop in range(_MOST_REDIRECTS + 1):
            with opener.open(url, timeout=self._seconds) as response:
                if response.status not in _REDIRECTS or self._given_up:
                    return Reply(response.status, response.headers, self._body(response))
                target = urljoin(url, response.headers.get("Location", ""))
            if not _same_server(url, target):
                break
            url = checked(target)
        message = _("{server} sends the request on to {address}, which is not followed.")
        raise VedetteError(message.format(server=self._server, address=excerpt(target.partition("?")[0])))

    def _body(self, response: http.HTTPResponse) -> bytes:
        body = bytearray()
        while not self._given_up and response.status not in (429, 503) and (chunk := response.read1(1 << 16)):
            body += chunk
            if len(body) > self._size:
                message = _("The reply of {server} is over the limit of {limit} MB.")
                raise VedetteError(message.format(server=self._server, limit=self._size // MEGABYTE))
        if response.length and response.status == 200:
            raise http.IncompleteRead(b"")
        return bytes(body)


def _same_server(url: str, target: str) -> bool:
    """Whether a redirect may be followed: only to the same server, and never from https to http."""
    old, new = urlsplit(url), urlsplit(target)
    return new.hostname == old.hostname and new.scheme in (old.scheme, "https")
