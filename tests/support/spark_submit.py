"""Stands in for spark-submit, and hands a job for `--master local` to spark_server.py.

A job for any other master, `local[1]` too, goes to the real spark-submit.
"""

import json
import os
import signal
import socket
import sys


def submit_for_real(arguments):
    folder = os.path.dirname(sys.executable)
    os.environ["PATH"] = folder + os.pathsep + os.environ["PATH"]
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    real = os.path.join(folder, "spark-submit")
    os.execv(real, [real, *arguments])


def main(folder, arguments):
    options, rest = [], arguments
    while rest[1:] and rest[0].startswith("--"):
        options, rest = [*options, (rest[0], rest[1])], rest[2:]
    if ("--master", "local") not in options:
        submit_for_real(arguments)
    settings = [value.split("=", 1) for flag, value in options if flag == "--conf"]
    settings = [pair for pair in settings if pair[0] != "spark.log.level"]  # It cannot change now.
    request = {"arguments": rest, "settings": settings, "folder": os.getcwd()}

    with socket.socket(socket.AF_UNIX) as server:
        server.connect(os.path.join(folder, "socket"))
        socket.send_fds(server, [b"!"], [1, 2])
        server.recv(1)  # Now it is this job's turn.
        server.sendall(json.dumps(request).encode() + b"\n")
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda number, _: server.send(bytes([number])))
        status = server.recv(1)
    return status[0] if status else f"error: the shared session has died; see {folder}/log"


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
