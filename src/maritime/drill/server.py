"""Serves an exercise. Each seat has a page and a WebSocket, both named by its secret."""

import asyncio
import json
import socket
import time
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

import uvicorn
from starlette.applications import Starlette
from starlette.requests import HTTPConnection, Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from maritime.drill.exercise import Exercise, Seat
from maritime.drill.views import Views
from maritime.errors import MaritimeError

PAGE = Path(__file__).with_name("page")
ASSETS = {each.name: each for each in PAGE.iterdir() if each.suffix in (".js", ".css")}
MEDIA = {".js": "text/javascript", ".css": "text/css", ".html": "text/html"}
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; frame-ancestors 'none'; form-action 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
TICK_S, LONGEST_TICK_S, CLOCK_SHOWN_S, STALLED_S = 0.04, 1, 0.5, 20
LARGEST_REQUEST_BYTES, MOST_CONNECTIONS, MOST_FOR_A_SEAT = 4096, 1000, 8
REQUESTS_A_SECOND, REQUESTS_IN_A_BURST = 10, 60
FORBIDDEN, NOT_FOUND, TOO_LARGE, TOO_MANY, POLICY_VIOLATION = 403, 404, 413, 429, 1008


class Allowance:
    """A token bucket for each of some senders."""

    def __init__(self) -> None:
        self._buckets: dict[str, tuple[float, float]] = {}

    def admits(self, sender: str) -> bool:
        now_s = time.monotonic()
        tokens, then_s = self._buckets.pop(sender, (REQUESTS_IN_A_BURST, now_s))
        tokens = min(REQUESTS_IN_A_BURST, tokens + (now_s - then_s) * REQUESTS_A_SECOND)
        self._buckets[sender] = tokens - 1 if tokens >= 1 else tokens, now_s
        if len(self._buckets) > MOST_CONNECTIONS:
            del self._buckets[next(iter(self._buckets))]
        return tokens >= 1


class Server:
    """`host` is what it listens on. A request must name that, or an address, so that no other site's name can."""

    def __init__(self, exercise: Exercise, host: str) -> None:
        self._exercise, self._views, self._host = exercise, Views(exercise), host.lower()
        self._allowance, self._connections = Allowance(), Counter[str]()
        self._waiting: set[asyncio.Event] = set()
        routes = [
            Route("/seat/{secret}", self._page),
            Route("/page/{name}", self._asset),
            WebSocketRoute("/seat/{secret}", self._socket),
        ]
        self.app = Starlette(routes=routes, lifespan=self._keeping_time)

    @asynccontextmanager
    async def _keeping_time(self, app: Starlette) -> AsyncIterator[None]:
        ticking = asyncio.create_task(self._tick())
        yield
        ticking.cancel()

    async def _tick(self) -> None:
        then_s = time.monotonic()
        while True:
            await asyncio.sleep(TICK_S)
            elapsed_s, then_s = time.monotonic() - then_s, time.monotonic()
            if self._exercise.tick(min(elapsed_s, LONGEST_TICK_S)):
                self._wake_all()

    def _wake_all(self) -> None:
        for each in self._waiting:
            each.set()

    def _is_ours(self, connection: HTTPConnection) -> bool:
        host, origin = connection.headers.get("host", ""), connection.headers.get("origin")
        try:
            name = urlsplit(f"//{host}").hostname or ""
            if name not in (self._host, "localhost") and not ip_address(name).is_loopback:
                return name == connection.scope["server"][0] and origin in (None, f"http://{host}")
        except ValueError:
            return False
        return origin in (None, f"http://{host}")

    def _refusal(self, connection: HTTPConnection, seat: Seat | None) -> int | None:
        if not self._is_ours(connection):
            return FORBIDDEN
        if connection.headers.get("content-length", "0") != "0" or "transfer-encoding" in connection.headers:
            return TOO_LARGE
        if not self._allowance.admits(seat.secret if seat else str(connection.client and connection.client.host)):
            return TOO_MANY
        return None if seat else FORBIDDEN

    async def _page(self, request: Request) -> Response:
        if status := self._refusal(request, self._exercise.seat_for(request.path_params["secret"])):
            return PlainTextResponse("This link or request is refused. Ask the instructor for a link.", status, HEADERS)
        return FileResponse(PAGE / "index.html", headers=HEADERS, media_type=MEDIA[".html"])

    async def _asset(self, request: Request) -> Response:
        if not self._is_ours(request) or not (path := ASSETS.get(request.path_params["name"])):
            return PlainTextResponse("Refused.", NOT_FOUND if self._is_ours(request) else FORBIDDEN, HEADERS)
        return FileResponse(path, headers=HEADERS, media_type=MEDIA[path.suffix])

    async def _socket(self, connection: WebSocket) -> None:
        seat = self._exercise.seat_for(connection.path_params["secret"])
        if self._refusal(connection, seat) or not seat or self._connections[seat.secret] >= MOST_FOR_A_SEAT:
            await connection.close(POLICY_VIOLATION)
            return
        await connection.accept()
        self._connections[seat.secret] += 1
        self._waiting.add(news := asyncio.Event())
        errors: list[str] = []
        jobs = [
            asyncio.create_task(each)
            for each in (self._tell(connection, seat, news, errors), self._listen(connection, seat, errors))
        ]
        try:
            done, _ = await asyncio.wait(jobs, return_when=asyncio.FIRST_COMPLETED)
            with suppress(WebSocketDisconnect, TimeoutError, RuntimeError, OSError):
                for each in done:
                    each.result()
                await asyncio.wait_for(connection.close(POLICY_VIOLATION), 1)
        finally:
            self._connections[seat.secret] -= 1
            self._waiting.discard(news)
            for each in jobs:
                each.cancel()

    def _holds(self, seat: Seat) -> bool:
        return self._exercise.seat_for(seat.secret) is seat

    async def _tell(self, connection: WebSocket, seat: Seat, news: asyncio.Event, errors: list[str]) -> None:
        """Each connection draws from the exercise at its own pace, so one that stalls holds nobody up."""
        message, count, has_ending = {"welcome": self._views.welcome(seat)}, 0, False
        while self._holds(seat):
            news.clear()
            (events, count), before = self._views.news(seat, count), count
            if self._exercise.is_over and not has_ending:
                message, has_ending = message | {"ending": self._views.ending(seat)}, True
            whole = {**message, "state": self._views.state(seat), "events": events, "errors": errors[:]}
            errors.clear()
            await asyncio.wait_for(connection.send_text(json.dumps(whole)), STALLED_S)
            message = {}
            if count == before:
                with suppress(TimeoutError):
                    await asyncio.wait_for(news.wait(), CLOCK_SHOWN_S)

    async def _listen(self, connection: WebSocket, seat: Seat, errors: list[str]) -> None:
        while (message := await connection.receive())["type"] == "websocket.receive" and self._holds(seat):
            if not self._allowance.admits(seat.secret):
                return
            try:
                self._exercise.obey(seat, json.loads(message.get("text") or ""))
            except (MaritimeError, ValueError, RecursionError) as problem:
                errors.append(str(problem)[:300])
            self._wake_all()


def serve(server: Server, listener: socket.socket) -> None:
    config = uvicorn.Config(
        server.app,
        log_level="error",
        access_log=False,
        server_header=False,
        proxy_headers=False,
        ws_max_size=LARGEST_REQUEST_BYTES,
        ws_per_message_deflate=False,
        limit_concurrency=MOST_CONNECTIONS,
        timeout_graceful_shutdown=1,
    )
    uvicorn.Server(config).run([listener])
