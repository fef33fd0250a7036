"""Decides on every request before it is routed or its body is read, so a new route is closed by default."""

import re
from typing import Any

from fastapi import FastAPI
from fastapi.routing import iter_route_contexts
from sqlalchemy.exc import SQLAlchemyError
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.event_streams import asks_for_events, come_back_later
from app.api.problems import outage_response, problem_response, problem_schema
from app.core.errors import Refusal
from app.db.engine import is_outage
from app.services.access.exposure import is_loopback
from app.services.access.keys import find_key
from app.services.service import Service

# These hold no data, and a browser must load them before it can ask for a key.
OPEN_PATHS = frozenset({"/healthz", "/readyz", "/docs", "/docs/oauth2-redirect", "/openapi.json", "/"})
OPEN_PREFIXES = ("/static/", "/static-offline-docs/")

_READS = ("GET", "HEAD")
_STORES = ("/v1/optimizations", "/v1/batches", "/v1/piers", "/v1/schedules")
_HOST = re.compile(r"(?:\[(?P<bracketed>[^\]]+)\]|(?P<plain>[^:]+))(?::[0-9]+)?")
_CHALLENGE = {"WWW-Authenticate": "Bearer"}
_SCHEME = {
    "type": "http",
    "scheme": "bearer",
    "description": "A key from `pierwise keys create NAME`. None is needed on loopback.",
}


def guard_access(app: FastAPI, service: Service) -> None:
    """Call it when every router has been included."""
    calculations = [
        route.path_regex
        for route in iter_route_contexts(app.routes)
        if "POST" in (route.methods or ()) and _stores_nothing(route.path or "", route.status_code)
    ]
    app.add_middleware(Guard, service=service, calculations=calculations)


def _stores_nothing(path: str, status_code: int | None) -> bool:
    """A POST that creates answers 201 or 202, and one that changes something has its id in the path."""
    return status_code in (None, 200) and "{id}" not in path and not path.startswith(_STORES)


def _is_open(method: str, path: str) -> bool:
    return method in _READS and (path in OPEN_PATHS or path.startswith(OPEN_PREFIXES))


class Guard:
    def __init__(self, app: ASGIApp, service: Service, calculations: list[re.Pattern[str]]) -> None:
        self._app = app
        self._service = service
        self._calculations = calculations

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] != "lifespan":
            try:
                await self._admit(scope, Headers(scope=scope))
            except Refusal as refusal:
                answer = problem_response(refusal.status, refusal.detail, headers=refusal.headers)
            except SQLAlchemyError as error:
                if not is_outage(error):
                    raise
                accept = Headers(scope=scope).get("accept", "")
                if scope.get("method") in _READS and asks_for_events(scope["path"], accept):
                    answer = come_back_later()
                else:
                    answer = outage_response(self._service.storage, error)
        await answer(scope, receive, send)

    async def _admit(self, scope: Scope, headers: Headers) -> None:
        if not self._service.settings.require_keys:
            _refuse_strangers(scope, headers)
            return
        # A browser never adds a key by itself, so with keys another site gains nothing by its requests.
        method, path = scope.get("method", ""), scope["path"]
        if _is_open(method, path):
            return
        scheme, _, secret = headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            raise Refusal(401, "Send an API key, in the header Authorization: Bearer KEY.", _CHALLENGE)
        key = await self._service.transact(find_key, secret.strip())
        if key is None:
            raise Refusal(401, "This API key is unknown, or has been revoked.", _CHALLENGE)
        scope.setdefault("state", {})["caller"] = key.id
        only_calculates = method == "POST" and any(pattern.match(path) for pattern in self._calculations)
        if key.read_only and method not in _READS and not only_calculates:
            raise Refusal(403, "This API key is read-only, and this request would store or change something.")


def _refuse_strangers(scope: Scope, headers: Headers) -> None:
    """Without keys, serve this machine's own programs, and not the other sites that its browser has open."""
    host = headers.get("host", "")
    parts = _HOST.fullmatch(host)
    local_host = parts is not None and is_loopback(parts["bracketed"] or parts["plain"])
    local_socket = is_loopback((scope.get("server") or [""])[0])
    if not local_host or not local_socket or "forwarded" in headers or "x-forwarded-for" in headers:
        raise Refusal(
            403,
            "Without API keys, the Host header must be localhost or a loopback address, and no proxy may "
            "forward the request. To serve other names, make a key and set PIERWISE_REQUIRE_KEYS=true.",
        )
    if headers.get("origin", f"http://{host}").lower() != f"http://{host}".lower():
        raise Refusal(403, "The Origin header is that of another site, whose pages may not use this server.")


def document_keys(document: dict[str, Any], *, required: bool) -> None:
    """This gives Swagger UI its Authorize button. In OpenAPI, an empty requirement makes the key optional."""
    security: list[dict[str, list[str]]] = [{"apiKey": []}] if required else [{"apiKey": []}, {}]
    document["components"]["securitySchemes"] = {"apiKey": _SCHEME}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            if not _is_open(method.upper(), path):
                operation["security"] = security
                operation["responses"]["401"] = problem_schema("A valid API key is needed.")
