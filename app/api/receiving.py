"""Receives a body within its route's limit, and holds large ones back while others fill the memory."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from fastapi import HTTPException, Request
from starlette.types import Message, Receive

MEGABYTE = 2**20
# Once it is read, a body takes about ten times this.
LARGE_BODIES_AT_ONCE = 96 * MEGABYTE
LONGEST_WAIT_S = 60.0
# A body may come as slowly as it likes, until another needs its room.
LONGEST_SENDING_S = 30.0
_LOOK_AGAIN_S = 0.05


class Room:
    """For the bodies over a megabyte, each from its first megabyte until its request is answered."""

    def __init__(self) -> None:
        self._taken = 0
        self._next_in_line = asyncio.Lock()

    async def take(self, size: int) -> None:
        try:
            async with asyncio.timeout(LONGEST_WAIT_S), self._next_in_line:
                while self._taken + size > LARGE_BODIES_AT_ONCE:
                    await asyncio.sleep(_LOOK_AGAIN_S)
                self._taken += size
        except TimeoutError:
            cause = "Other large bodies are being worked on. Try again shortly."
            raise HTTPException(429, cause, {"Retry-After": "5"}) from None

    @property
    def is_wanted(self) -> bool:
        return self._next_in_line.locked()

    def give_back(self, size: int) -> None:
        self._taken -= size


@asynccontextmanager
async def receiving(request: Request, megabytes: int) -> AsyncIterator[Receive]:
    """Refusals are HTTPExceptions, which FastAPI passes on from its form parser. Any other becomes a 400."""
    room: Room = request.app.state.room
    most, length = megabytes * MEGABYTE, request.headers.get("content-length", "")
    expected, received, taken = int(length) if length.isdecimal() else most, 0, 0
    is_sending, due = False, 0.0

    def limit(size: int) -> None:
        if size > most:
            raise HTTPException(413, f"The body is larger than the {megabytes} MB that this route takes.")

    async def receive() -> Message:
        nonlocal received, taken, is_sending, due
        message = await (_in_time(request.receive, room, due) if taken and is_sending else request.receive())
        is_sending = message.get("more_body", False)
        limit(received := received + len(message.get("body", b"")))
        if received > MEGABYTE and not taken:
            await room.take(expected)
            taken, due = expected, time.monotonic() + LONGEST_SENDING_S
        return message

    limit(expected)
    try:
        yield receive
    finally:
        room.give_back(taken)


async def _in_time(receive: Receive, room: Room, due: float) -> Message:
    while not (room.is_wanted and time.monotonic() > due):
        with suppress(TimeoutError):
            async with asyncio.timeout(10 * _LOOK_AGAIN_S):
                return await receive()
    raise HTTPException(408, f"The body took over {LONGEST_SENDING_S:g} s to come, and others are waiting.")
