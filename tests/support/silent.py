"""A service for SERVICE SILENT to call in vain."""

import contextlib
import socket


@contextlib.contextmanager
def silent_service():
    """A URL on loopback at which nothing answers, since its port is held and does not listen."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}/none"
