"""Refusals that are not the input's fault. Each carries the HTTP status that reports it."""

from collections.abc import Mapping


class Refusal(Exception):
    def __init__(self, status: int, detail: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(detail)
        self.status = status
        self.detail = detail
        self.headers = headers


class NotFound(Refusal):
    def __init__(self, detail: str) -> None:
        super().__init__(404, detail)


class Conflict(Refusal):
    def __init__(self, detail: str) -> None:
        super().__init__(409, detail)


class Busy(Refusal):
    def __init__(self, detail: str, retry_after_s: int = 5) -> None:
        super().__init__(429, detail, {"Retry-After": str(retry_after_s)})


class ClientLeft(Refusal):
    """Nobody receives it, but the log shows why the request ended."""

    def __init__(self) -> None:
        super().__init__(408, "The client left before the answer.")


class NoRoom(Refusal):
    """The temporary folder takes nothing more."""

    def __init__(self, detail: str) -> None:
        super().__init__(503, detail, {"Retry-After": "30"})


class StartError(Exception):
    """The service cannot start. The message says what to do about it."""
