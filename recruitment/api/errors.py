"""The API's errors. Each has a code for programs and a message for people."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from enum import StrEnum

from django.http import JsonResponse
from ninja import Field, Schema

from recruitment.common.refusal import Busy, Refusal
from recruitment.solving.runs import RunUnderWay


class Code(StrEnum):
    """The codes of errors. docs/api.md says what each means."""

    BAD_REQUEST = "bad_request"
    INVALID_TOKEN = "invalid_token"
    FORBIDDEN = "forbidden"
    NOT_FOUND = "not_found"
    METHOD_NOT_ALLOWED = "method_not_allowed"
    REFUSED = "refused"
    SIGNED_OFF = "signed_off"
    NOT_SIGNED_OFF = "not_signed_off"
    NOT_READY = "not_ready"
    RUN_UNDER_WAY = "run_under_way"
    NO_OPTIONS = "no_options"
    STALE_PREVIEW = "stale_preview"
    FAULTY_FILES = "faulty_files"
    INVALID = "invalid"
    BUSY = "busy"


_CONFLICT = 409
_OTHER_STATUSES = {
    Code.BAD_REQUEST: 400,
    Code.INVALID_TOKEN: 401,
    Code.FORBIDDEN: 403,
    Code.NOT_FOUND: 404,
    Code.METHOD_NOT_ALLOWED: 405,
    Code.INVALID: 422,
    Code.BUSY: 503,
}
_HEADERS = {
    Code.INVALID_TOKEN: {"WWW-Authenticate": "Bearer"},
    Code.BUSY: {"Retry-After": str(Busy.RETRY_SECONDS)},
}


class Error(Schema):
    """What the API answers when it cannot do what was asked."""

    code: str = Field(description="For programs. Later versions may add codes.")
    message: str = Field(description="For people, in the language of `Accept-Language`.")
    fields: dict[str, str] = Field({}, description="With `invalid`: what is wrong with each value.")


class ApiError(Exception):
    def __init__(self, code: Code, message: str, fields: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.code, self.fields = code, dict(fields or {})

    @classmethod
    def invalid(cls, fields: Mapping[str, str]) -> "ApiError":
        """Return the error for values that cannot be used, given what is wrong with each."""
        message = " ".join(f"{name}: {fault}" for name, fault in fields.items())
        return cls(Code.INVALID, message, fields)

    def response(self) -> JsonResponse:
        body = Error(code=self.code, message=str(self), fields=self.fields)
        return JsonResponse(
            body.model_dump(exclude_defaults=True),
            status=_OTHER_STATUSES.get(self.code, _CONFLICT),
            headers=_HEADERS.get(self.code),
        )


@contextmanager
def refusing_as(code: Code) -> Iterator[None]:
    """Give this code to a refusal in the block, unless that has a code of its own."""
    try:
        yield
    except (Busy, RunUnderWay):
        raise
    except Refusal as refusal:
        raise ApiError(code, str(refusal)) from refusal
