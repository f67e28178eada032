"""A proxy on loopback that stands before a real store, and goes wrong on purpose."""

import copy
import http.client
import http.server
import socket
import ssl
import threading
import urllib.parse


class Request(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_POST(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        content_type = self.headers.get("Content-Type", "")
        self.is_update = "sparql-update" in content_type or self.body.startswith(b"update=")
        self.number = len(self.server.requests)
        self.server.requests.append(copy.copy(self))  # One handler serves a whole connection.
        if not self.server.interfere(self):
            self.reply(*self.forward())

    do_GET = do_POST

    def forward(self):
        """The real store's status, headers and body."""
        store = http.client.HTTPConnection("127.0.0.1", self.server.store.port, timeout=120)
        passed = {name: self.headers[name] for name in ("Content-Type", "Accept")}
        # Only Digest is checked by a real store.
        if self.headers.get("Authorization", "").startswith("Digest "):
            passed["Authorization"] = self.headers["Authorization"]
        store.request("POST", self.path, self.body, passed)
        response = store.getresponse()
        framing = ("content-length", "transfer-encoding", "connection")
        headers = {k: v for k, v in response.getheaders() if k.lower() not in framing}
        answer = response.status, headers, response.read()
        store.close()
        return answer

    def reply(self, status, headers=None, body=b""):
        self.send_response_only(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)
        return True

    def hang_up(self):
        self.close_connection = True
        self.connection.shutdown(socket.SHUT_RDWR)
        return True

    def log_message(self, *_):
        pass


class Proxy(http.server.ThreadingHTTPServer):
    """`interfere` gets each request, and tells whether it has dealt with it."""

    def __init__(self, store, interfere=lambda request: False, certificate=None):
        super().__init__(("127.0.0.1", 0), Request)
        self.store, self.interfere, self.requests = urllib.parse.urlsplit(store.url), interfere, []
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        scheme = "https" if certificate else "http"
        self.url = f"{scheme}://127.0.0.1:{self.server_port}{self.store.path}"
        self.flags = ["--endpoint", self.url, *store.flags[2:]]
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def handle_error(self, *_):
        """The runner hangs up too, in some tests."""

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def updates(self):
        return [request.body for request in self.requests if request.is_update]
