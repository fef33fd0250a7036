"""The one place where request bodies are read: their limits, encoding, syntax and nesting."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from email.message import Message as MimeHeaders
from functools import cache
from typing import Annotated, Any, TypeVar

from fastapi import Request
from fastapi._compat import ModelField
from pydantic import TypeAdapter
from starlette.datastructures import MutableHeaders

from app.core.errors import Refusal
from app.core.faults import BadInput, Fault, faults_of, validation_faults
from app.files.json_size import JsonSize, largest_allowed
from app.files.json_text import parse_json
from reliability.errors import InputError

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])

# Beyond this size, parsing and validating would hold up other requests if they ran on the event loop.
_READ_IN_THREAD = 16 * 1024
# With a quarter more than the largest valid body, and this, most mistakes are still refused by field.
_ROOM_FOR_MISTAKES = JsonSize(keys=1000, containers=500, values=5000, wide_bytes=10_000)


@dataclass(frozen=True)
class BodyLimit:
    megabytes: int = 1
    keys: float = 60_000
    containers: float = 15_000
    # If not, NaN and Infinity are left for the route to refuse, so that they can fail one row.
    finite: bool = True

    @property
    def size(self) -> JsonSize:
        """Real samples take more than five bytes each."""
        return JsonSize(self.keys, self.containers, values=self.megabytes * 200_000)


@cache
def largest_json(limit: BodyLimit, field: ModelField) -> JsonSize:
    """What is far larger than any valid body is refused unparsed, so that it costs no more than one."""
    body: Any = Annotated[field.field_info.annotation, *field.field_info.metadata, None]
    schema = TypeAdapter(body).json_schema()
    sizes = zip(limit.size, largest_allowed(schema), _ROOM_FOR_MISTAKES, strict=True)
    return JsonSize(*(min(stated, 1.25 * valid + room) for stated, valid, room in sizes))


def body_limit(**limits: Any) -> Callable[[Endpoint], Endpoint]:
    """Change the fields of a route's `BodyLimit`. It goes below the route's own decorator."""

    def mark(endpoint: Endpoint) -> Endpoint:
        endpoint.__dict__["body_limit"] = BodyLimit(**limits)
        return endpoint

    return mark


class JsonRequest(Request):
    document: Any = None
    validated: Any = None

    async def json(self) -> Any:
        return self.document if self.validated is None else self.validated


async def read_json(original: Request, limit: BodyLimit, field: ModelField) -> Request:
    declared = MimeHeaders()
    declared["content-type"] = original.headers.get("content-type", "")
    # curl and PowerShell label JSON as a form unless told otherwise. A page of another site could do the
    # same without a preflight, but a browser always adds Origin to such a request.
    is_json = declared.get_content_subtype().rpartition("+")[2] == "json"
    MutableHeaders(scope=original.scope)["content-type"] = "application/json"
    request = JsonRequest(original.scope, original.receive)
    if not (data := await request.body()):
        return request
    if not is_json and ("origin" in request.headers or declared.get_content_maintype() == "multipart"):
        raise Refusal(415, "Send the body as JSON, with Content-Type: application/json.")

    charset = declared.get_content_charset()
    if len(data) < _READ_IN_THREAD:
        request.document = parse_json(data, charset, finite=limit.finite)
        return request

    def parse_and_validate() -> list[Fault]:
        try:
            document = parse_json(data, charset, finite=limit.finite, most=largest_json(limit, field))
        except InputError as error:
            return faults_of(error)
        validated, errors = field.validate(document)
        if not errors:
            request.document, request.validated = document, validated
        return validation_faults(errors, document, field.field_info.annotation)

    if faults := await request.app.state.service.read_large(lambda: _uncollected(parse_and_validate)):
        raise BadInput(faults)
    return request


def _uncollected(read: Callable[[], list[Fault]]) -> list[Fault]:
    """The collector would stop every thread, again and again, to walk a document that has no cycles."""
    gc.disable()
    try:
        return read()
    finally:
        gc.enable()


def require_multipart(request: Request) -> None:
    """Any other form holds no file, and would be decoded on the event loop for nothing."""
    if request.headers.get("content-type", "").partition(";")[0].strip().lower() != "multipart/form-data":
        raise InputError("file", "is required, in a body of multipart/form-data")
