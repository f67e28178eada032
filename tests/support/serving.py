"""`sparqal --serve` on a free port of loopback, and plain requests to it."""

import http.client
import os
import signal
import subprocess
import tempfile
import time
import urllib.parse
from dataclasses import dataclass
from email.message import Message
from pathlib import Path

from support.programs import BIN
from support.rows import rows_of

FORM = "application/x-www-form-urlencoded"


def eventually(condition, seconds=60):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "it has not come true"
        time.sleep(0.02)


@dataclass
class Reply:
    status: int
    headers: Message
    text: str

    @property
    def rows(self):
        assert self.status == 200, self.text
        return rows_of(self.text)


class Serving:
    def __init__(self, *flags, env=None):
        self.log = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self.process = subprocess.Popen(
            [BIN / "sparqal", "--serve", "--port", "0", *map(str, flags)],
            stdout=subprocess.PIPE,
            stderr=self.log,
            text=True,
            env={**os.environ, **(env or {})},
        )
        self.url = self.process.stdout.readline().strip()
        assert self.url, self.messages()
        self.place = urllib.parse.urlsplit(self.url)
        self.root = self.url.removesuffix("sparql")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait(120) == 0, self.messages()
        self.process.stdout.close()
        self.log.close()

    def messages(self):
        self.log.seek(0)
        return self.log.read()

    def runs(self):
        """The processes of those that are under way."""
        pid = self.process.pid
        return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()

    def begin(self, method, path, body=None, headers=None):
        """Sends a request, and does not wait for the reply."""
        connection = http.client.HTTPConnection(self.place.hostname, self.place.port, timeout=120)
        connection.request(method, path, body, headers or {})
        return connection

    def begin_query(self, query, way="form", accept=None, headers=None, parameters=()):
        headers = {**({"Accept": accept} if accept else {}), **(headers or {})}
        fields = list(parameters) + [("query", query)] * (way != "direct")
        encoded = urllib.parse.urlencode(fields)
        if way == "get":
            return self.begin("GET", f"/sparql?{encoded}", None, headers)
        if way == "form":
            return self.begin("POST", "/sparql", encoded, {"Content-Type": FORM, **headers})
        headers = {"Content-Type": "application/sparql-query", **headers}
        return self.begin("POST", f"/sparql?{encoded}", query.encode(), headers)

    def request(self, *arguments, **options):
        return reply_on(self.begin(*arguments, **options))

    def ask(self, *arguments, **options):
        return reply_on(self.begin_query(*arguments, **options))


def reply_on(connection):
    response = connection.getresponse()
    reply = Reply(response.status, response.headers, response.read().decode())
    connection.close()
    return reply
