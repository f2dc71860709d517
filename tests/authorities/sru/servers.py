"""Servers on loopback: a real Zebra, and a small one that replays responses and plays faults."""

import contextlib
import re
import shutil
import socket
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.support import corpus, require, vedette
from vedette import formats
from vedette.formats.text import parse_records, record_text

HOST = "127.0.0.1"
# The ports of the servers that these tests have started: the guard lets nothing else be reached.
OURS = set()
AUTHORITY_FILES = ("sru/aut-corporate-bodies.xml", "sru/aut-hugo.xml", "sru/aut-subjects.xml")
BIBLE = "000 00000c0 at2200000   45  \n001 FRBNF100000022\n141 ## $a Bible $i A.T.\n"


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


def need_zebra():
    require(shutil.which("zebraidx") and shutil.which("zebrasrv"), "Zebra")


@contextlib.contextmanager
def zebra_in(folder):
    """Index the corpus's authorities with the set-up in this folder, and serve them."""
    port, settings = free_port(), folder / "server.xml"
    settings.write_text(re.sub(r"tcp:[^<]+", f"tcp:{HOST}:{port}", settings.read_text()))
    (folder / "tmp").mkdir()
    records = [record for name in AUTHORITY_FILES for record in formats.read_records(corpus(name))]
    records += parse_records(BIBLE)
    (folder / "all.txt").write_text("\n".join(map(record_text, records)), "utf-8")
    converted = vedette(
        "convert",
        "--to",
        "marcxchange",
        folder / "all.txt",
        folder / "authorities.xml",
        VEDETTE_HOME=str(folder),
    )
    assert converted.returncode == 0, converted.stderr
    index = ["zebraidx", "-c", "zebra.cfg", "update", "authorities.xml"]
    subprocess.run(index, cwd=folder, check=True, capture_output=True)
    process = subprocess.Popen(["zebrasrv", "-l", "log.txt", "-f", "server.xml"], cwd=folder)
    OURS.add(port)
    try:
        deadline = time.monotonic() + 30
        while not _listens(port):
            assert process.poll() is None and time.monotonic() < deadline, (folder / "log.txt").read_text()
            time.sleep(0.02)
        yield f"http://{HOST}:{port}/"
    finally:
        OURS.discard(port)
        process.terminate()
        process.wait()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


class Replay(ThreadingHTTPServer):
    """Each request takes the next of `acts`; the last one goes on for ever."""

    def __init__(self):
        super().__init__((HOST, 0), _Handler)
        self.address = f"http://{HOST}:{self.server_port}/sru"
        self.acts, self.requests, self.paths = [empty], [], []
        self.closing, self.hung_up = threading.Event(), threading.Event()

    def play(self, *acts):
        self.acts = list(acts)


@contextlib.contextmanager
def replaying(tls=None):
    with Replay() as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
            server.address = server.address.replace("http:", "https:")
        OURS.add(server.server_port)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
            OURS.discard(server.server_port)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        acts = self.server.acts
        act = acts.pop(0) if len(acts) > 1 else acts[0]
        self.asked = dict(parse_qsl(urlsplit(self.path).query))
        self.server.paths.append(self.path)
        self.server.requests.append(self.asked)
        try:
            act(self)
        except OSError:
            self.server.hung_up.set()

    do_CONNECT = do_GET

    def send(self, body, status=200, headers=None):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | (headers or {})).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_arguments):
        pass


def body_of(name):
    """Call it before the request: without the corpus it skips the test, which a server's thread cannot do."""
    return corpus(name if "/" in name else f"sru/{name}").read_bytes()


def response(records, total, diagnostics=b""):
    start = b'<srw:searchRetrieveResponse xmlns:srw="http://www.loc.gov/zing/srw/">'
    middle = b"<srw:numberOfRecords>%d</srw:numberOfRecords><srw:records>%b" % (total, b"".join(records))
    return start + middle + b"</srw:records>%b</srw:searchRetrieveResponse>" % diagnostics


HIT = """<srw:record><srw:recordData><record xmlns="info:lc/xmlns/marcxchange-v2">
<leader>00000c0 am2200000   45  </leader><controlfield tag="001">FRBNF100000011</controlfield>
<datafield tag="166" ind1=" " ind2=" "><subfield code="a">Cales de radoub</subfield></datafield>
</record></srw:recordData></srw:record>"""
HITS = response([HIT.encode()] * 41, 41)
REFUSAL = b"""<srw:diagnostics><diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">
<uri>info:srw/diagnostic/1/24</uri><message>Combinaison de relations impossible</message>
</diagnostic></srw:diagnostics>"""


def replay(name):
    body = body_of(name)
    return lambda handler: handler.send(body)


def paged(name, most):
    records = re.findall(rb"<srw:record>.*?</srw:record>", body_of(name), re.DOTALL)

    def act(handler):
        start = int(handler.asked["startRecord"]) - 1
        handler.send(response(records[start : start + most], len(records)))

    return act


def status(code, **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return lambda handler: handler.send(b"", code, named)


def held(release, act):
    return lambda handler: release.wait(30) and act(handler)


def empty(handler):
    handler.send(response([], 0))


def diagnostic(handler):
    handler.send(response([], 0, REFUSAL))


def person(handler):
    hit = HIT.replace("FRBNF100000011", "FRBNF119079660").replace('tag="166"', 'tag="100"')
    name = hit.replace("Cales de radoub", 'Hugo</subfield><subfield code="m">Victor')
    handler.send(response([name.encode()], 1))


TRUNCATIONS = {"works": person, "nothing": empty, "diagnostic": diagnostic, "500": status(500)}


def truncating(name):
    """A server that knows Hugo, and answers a query with `*` in one of the ways of TRUNCATIONS."""
    return lambda handler: (TRUNCATIONS[name] if "*" in handler.asked["query"] else person)(handler)


def silence(handler):
    handler.server.closing.wait(30)


def dripping(start):
    def act(handler):
        handler.wfile.write(start)
        while not handler.server.closing.wait(0.02):
            handler.wfile.write(b" ")

    return act


def cut(handler):
    handler.send(HITS[: len(HITS) // 2], headers={"Content-Length": len(HITS)})


def cut_unannounced(handler):
    handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + HITS[: len(HITS) // 2])


def web_page(handler):
    handler.send(b"<!DOCTYPE html><html><body>Please sign in</body></html>")


def endless(handler):
    handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
    while not handler.server.closing.is_set():
        handler.wfile.write(b" " * 1_000_000)


SLOW = "did not answer in time"
FAULTS = {
    "diagnostic": (diagnostic, "refused the search: Combinaison de relations"),
    "silence": (silence, SLOW),
    "dripping body": (dripping(b"HTTP/1.0 200 OK\r\n\r\n"), SLOW),
    "dripping headers": (dripping(b"HTTP/1.0 200 OK\r\nServer:"), SLOW),
    "cut": (cut, "was cut short"),
    "cut without a length": (cut_unannounced, "was cut short"),
    "no reply": (lambda handler: None, "was cut short"),
    "html": (web_page, "sent a web page"),
    "not xml": (lambda handler: handler.send(b"{}"), "did not send an SRU response"),
    "not http": (lambda handler: handler.wfile.write(b"hello\r\n"), "does not answer as a web server"),
    "endless": (endless, "over the limit of 16 MB"),
    "500": (status(500), "HTTP error 500"),
    "429": (status(429, Retry_After=90), "Try again in 90 s"),
    "503": (status(503), "Try again in 2 s"),
    "redirect loop": (status(302, Location="/again"), "is not followed"),
}
