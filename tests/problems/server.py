"""Serves the files of the working folder on 127.0.0.1, and writes its port to ./port.

/MANNER/FILE sends FILE in that manner, most of them faulty. Each request adds a line to ./asked.
"""
import http.server
import os
import time
from typing import Callable


class Handler(http.server.BaseHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        with open("asked", "a") as log:
            print(self.path, file=log)

    def send(self, status: int, body: bytes, **headers: object) -> None:
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def send_whole(self, status: int, body: bytes) -> None:
        self.send(status, body, content_length=len(body))

    def do_GET(self) -> None:
        _, manner, name = self.path.split("?")[0].split("/", 2)
        if not os.path.isfile(name):
            return self.send_whole(404, b"not found\n")
        with open(name, "rb") as file:
            body = file.read()
        half = body[:len(body) // 2]
        if manner == "held":
            self.send(200, half, content_length=len(body))
            while not os.path.exists("release"):
                time.sleep(0.01)
            self.wfile.write(body[len(half):])
            return None
        manners: dict[str, Callable[[], None]] = {
            "good": lambda: self.send_whole(200, body),
            "moved": lambda: self.send(302, b"", location=f"/good/{name}", content_length=0),
            "local": lambda: self.send(302, b"", location=f"file://{os.path.abspath(name)}"),
            "cut": lambda: self.send(200, half, content_length=len(body)),
            "unsized": lambda: self.send(200, body),
            "unsized-cut": lambda: self.send(200, half),
            "partial": lambda: self.send_whole(206, half),
            "busy": lambda: self.send_whole(503, b"try later\n"),
            "notice": lambda: self.send_whole(200, b"try later\n"),
            "page": lambda: self.send_whole(200, b"\n<!DOCTYPE html>\n<p>Log in</p>\n"),
            "empty": lambda: self.send_whole(200, b""),
        }
        return manners[manner]()


server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
with open("port.part", "w") as port:
    print(server.server_port, file=port)
os.rename("port.part", "port")
server.serve_forever()
