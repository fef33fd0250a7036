"""What every route does around its own function: the body, the transaction, and a client that leaves."""

import inspect
from collections.abc import Callable, Coroutine
from functools import wraps
from typing import Annotated, Any

from anyio import from_thread
from fastapi import Depends, Request, Response, params
from fastapi.routing import APIRoute
from sqlalchemy.orm import Session
from starlette.requests import ClientDisconnect

from app.api.bodies import BodyLimit, read_json, require_multipart
from app.api.receiving import receiving
from app.core.errors import ClientLeft
from app.core.scratch import naming_a_full_folder
from app.services.service import Service, client_has_left, require_client


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(_service)]
# A plain `def` route with the parameter `session: DbSession` is run whole by `Service.transact`.
DbSession = Annotated[Session, "one transaction"]


def _in_transaction(endpoint: Callable[..., Any], *, only_reads: bool) -> Callable[..., Any]:
    """The transaction begins and ends in one thread, and is committed before anything is acknowledged.

    As a dependency, it would keep its locks while FastAPI waited for another thread to check the reply.
    Under a burst every thread waits for those locks, and nothing moves.
    """
    signature = inspect.signature(endpoint)
    parameters = dict(signature.parameters)
    if "session" not in parameters:
        return endpoint
    if parameters.pop("session").annotation != DbSession or inspect.iscoroutinefunction(endpoint):
        raise TypeError(f"{endpoint.__name__} must be a plain function that takes `session: DbSession`")

    @wraps(endpoint)
    async def run(_holder: Service, **given: Any) -> Any:
        def work(session: Session) -> Any:
            if only_reads:
                # A page can be 80 MB, and the client may have left while this waited for its thread.
                from_thread.run(require_client)
            return endpoint(session=session, **given)

        return await _holder.transact(work)

    holder = inspect.Parameter("_holder", inspect.Parameter.KEYWORD_ONLY, annotation=TheService)
    run.__signature__ = signature.replace(parameters=[*parameters.values(), holder])  # type: ignore[attr-defined]
    # FastAPI would look through it, and take the route for a plain function.
    del run.__wrapped__
    return run


class GuardedRoute(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        only_reads = set(options.get("methods") or ()) == {"GET"}
        super().__init__(path, _in_transaction(endpoint, only_reads=only_reads), **options)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        limit = getattr(self.endpoint, "body_limit", BodyLimit())
        body = self.body_field

        async def answer(request: Request) -> Response:
            # Not of the request that holds the body, as an open connection keeps this context alive.
            client_has_left.set(request.is_disconnected)
            try:
                if body and isinstance(body.field_info, params.Form):
                    require_multipart(request)
                elif body:
                    request = await read_json(request, limit, body)
            except ClientDisconnect:
                raise ClientLeft from None
            with naming_a_full_folder():
                return await handle(request)

        async def guarded(original: Request) -> Response:
            async with receiving(original, limit.megabytes) as receive:
                return await answer(Request(original.scope, receive))

        return guarded
