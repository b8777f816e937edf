"""A TCP port that serves any number of clients alike."""

import socket
from contextlib import suppress

MOST_CLIENTS = 16


class Server:
    """A TCP port. What is written goes to every client, and one that falls behind is dropped."""

    def __init__(self, host: str = "127.0.0.1", port: int = 0) -> None:
        self._listener = socket.create_server((host, port))
        self._listener.setblocking(False)
        self._clients: list[socket.socket] = []
        self.name = f"socket://{host}:{self._listener.getsockname()[1]}"

    def has_clients(self) -> bool:
        with suppress(OSError):
            while len(self._clients) < MOST_CLIENTS:
                self._clients.append(self._listener.accept()[0])
                self._clients[-1].setblocking(False)
        return bool(self._clients)

    def read(self) -> bytes:
        data = b""
        if self.has_clients():
            for client in list(self._clients):
                try:
                    if not (part := client.recv(1 << 20)):
                        self._drop(client)
                    data += part
                except BlockingIOError:
                    pass
                except OSError:
                    self._drop(client)
        return data

    def write(self, data: bytes) -> None:
        if self.has_clients() and data:
            for client in list(self._clients):
                try:
                    client.sendall(data)
                except OSError:
                    self._drop(client)

    def _drop(self, client: socket.socket) -> None:
        self._clients.remove(client)
        client.close()

    def close(self) -> None:
        for each in (*self._clients, self._listener):
            each.close()
