"""Server-sent events during an outage.

An EventSource gives up for good on any status but 200, and connects again if the stream just ends.
"""

import re

from fastapi import Response

STREAM = "text/event-stream"
UNBUFFERED = {"Cache-Control": "no-cache", "X-Accel-Buffering": "no"}

_PATH = re.compile(r"/v1/optimizations/[^/]+/events")


def asks_for_events(path: str, accept: str) -> bool:
    return STREAM in accept and _PATH.fullmatch(path) is not None


def come_back_later() -> Response:
    """It holds no data, so it may go to a client whose key could not be looked up."""
    return Response("retry: 5000\n\n", headers=UNBUFFERED, media_type=STREAM)
