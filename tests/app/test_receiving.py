"""Large bodies take turns, and give their room back however their request ends."""

import asyncio
from types import SimpleNamespace

import pytest
from fastapi import HTTPException, Request

from app.api import receiving
from app.api.receiving import MEGABYTE, Room

PART = {"type": "http.request", "body": b" " * (MEGABYTE + 1), "more_body": True}


async def send(room, megabytes, then=asyncio.sleep, parts=1):
    """Declares a body, sends its start, and holds it until `then` returns."""
    incoming = asyncio.Queue()
    incoming.put_nowait(PART if megabytes != 1 else PART | {"body": b" " * MEGABYTE})
    headers = [(b"content-length", b"%d" % (megabytes * MEGABYTE))] if megabytes else []
    scope = {"type": "http", "headers": headers, "app": SimpleNamespace(state=SimpleNamespace(room=room))}
    try:
        async with receiving.receiving(Request(scope, incoming.get), 32) as receive:
            for _ in range(parts):
                await receive()
            await then(0)
    except HTTPException as refusal:
        return refusal.status_code
    return 200


@pytest.fixture(autouse=True)
def _short_waits(monkeypatch):
    monkeypatch.setattr(receiving, "LONGEST_WAIT_S", 0.5)


def test_a_large_body_waits_for_room_and_a_small_one_does_not():
    async def scenario():
        room, done = Room(), asyncio.Event()
        holders = [asyncio.create_task(send(room, size, lambda _: done.wait())) for size in (32, 32, None)]
        await asyncio.sleep(0.01)
        assert [await send(room, 1), await send(room, 2)] == [200, 429]
        waiting = asyncio.create_task(send(room, 32))
        done.set()
        assert await asyncio.gather(*holders, waiting) == [200] * 4

    asyncio.run(scenario())


def test_a_slow_client_keeps_its_room_until_another_needs_it(monkeypatch):
    monkeypatch.setattr(receiving, "LONGEST_SENDING_S", 0)
    monkeypatch.setattr(receiving, "_LOOK_AGAIN_S", 0.002)

    async def scenario():
        room = Room()
        slow = [asyncio.create_task(send(room, 32, parts=2)) for _ in range(3)]
        ended, _ = await asyncio.wait(slow, timeout=0.1)
        assert not ended
        assert await send(room, 32) == 200
        assert {task.result() for task in slow if task.done()} == {408}

    asyncio.run(scenario())


def test_json_and_uploads_wait_for_room_alike(make_client):
    client, body = make_client(jobs=False), b"x" * 2 * MEGABYTE
    requests = [("/v1/response-spectra", {"content": body}), ("/v1/motions", {"files": {"file": body}})]
    assert [client.post(path, **options).status_code for path, options in requests] == [422, 422]
    client.portal.call(client.app.state.room.take, receiving.LARGE_BODIES_AT_ONCE)
    for path, options in requests:
        response = client.post(path, **options)
        assert (response.status_code, response.headers["Retry-After"]) == (429, "5")
