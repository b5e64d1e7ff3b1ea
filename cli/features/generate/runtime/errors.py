# region header
# The fixed part of a generated Python module. ../python.ts replaces the regions, whose
# sample declarations let mypy check the rest, and the names imported from typing.
#
# warnings.deprecated needs Python 3.13, so the decorator comes from typing_extensions,
# which type checkers know even if it is not installed.
# endregion
"""The API's known errors: build them in a server, and read them in a client."""

from __future__ import annotations

import math
import random
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timezone
from email.utils import parsedate_to_datetime
from functools import partial
from typing import TYPE_CHECKING, Any, Final, Literal, TypeAlias, overload

# region deprecated
if TYPE_CHECKING:
    from typing_extensions import deprecated
else:

    def deprecated(_message):
        return lambda function: function


# endregion
Retry: TypeAlias = Literal["never", "after-fix", "backoff", "after-delay"]

# The keys that lead to a value in a body. None stands for each element of a list.
_Path: TypeAlias = tuple[str | None, ...]


@dataclass(frozen=True)
class ErrorResponse:
    """A whole response. The body is data, ready to be serialized as JSON."""

    status: int
    headers: dict[str, str]
    body: Any


@dataclass(frozen=True)
class KnownError:
    """A registered error that was found in a response body."""

    name: ErrorName
    code: Code
    reason: Reason | None
    message: str
    retry: Retry | None


@dataclass(frozen=True)
class _Entry:
    name: ErrorName
    code: Code
    reason: Reason | None
    statuses: list[int]
    retry: Retry | None
    messages: dict[str, str]


@dataclass(frozen=True)
class _Field:
    path: _Path
    is_number: bool = False


# region declarations
Code: TypeAlias = Literal["NOT_FOUND"]
Reason: TypeAlias = Literal["NO_INVOICE", "NO_BILL"]
ErrorName: TypeAlias = Literal["NOT_FOUND", "NO_INVOICE", "NO_BILL"]
DEFAULT_LANGUAGE: Final = "en"
MAX_ATTEMPTS: Final = 4
_MEDIA_TYPE: Final = "application/json"
_ERROR_PATH: Final[_Path] = ()
_CODE_FIELD: Final[_Field] = _Field(("code",))
_REASON_FIELD: Final[_Field | None] = None
_MESSAGE_FIELD: Final[_Field | None] = None
_STATUS_FIELD: Final[_Field | None] = None
_REQUIRED_FIELDS: Final[list[str]] = []
_STATUS_FIELDS: Final[dict[int, list[str]]] = {}
_RETRY_AFTER_STATUSES: Final[list[int]] = [429]
_CODE_RETRIES: Final[dict[str, Retry]] = {}
_ERRORS: Final[list[_Entry]] = []
# endregion


# region builderOverloads
@overload
@deprecated("Use NO_INVOICE instead.")
def error_response(name: Literal["NO_BILL"]) -> ErrorResponse: ...
@overload
def error_response(name: ErrorName, *, language: str | None) -> ErrorResponse: ...
# endregion
def error_response(
    name: ErrorName,
    *,
    language: str | None = None,
    message: str | None = None,
    retry_after: float | None = None,
    status: int | None = None,
    fields: Mapping[str, object] | None = None,
    headers: Mapping[str, str] | None = None,
) -> ErrorResponse:
    """Build the response for a registered error.

    Args:
        name: The error's reason, or its code if it has no reason.
        language: The request's Accept-Language header.
        message: A message to send instead of the registry's.
        retry_after: The seconds for Retry-After. Some errors require it.
        status: One of the code's statuses. The default is the first.
        fields: More members of the error object.
        headers: More response headers.

    Raises:
        ValueError: The name is unknown, or an option is missing or invalid.
    """
    entry = _BY_NAME.get(name)
    if entry is None:
        raise ValueError(f"{name!r} is not a registered error.")
    status = _status_of(entry, status)
    error: object = dict(fields or {})
    for key in [*_REQUIRED_FIELDS, *_STATUS_FIELDS.get(status, [])]:
        if key not in (fields or {}):
            raise ValueError(f"{name} needs {key!r} in fields.")

    sent = {"Content-Type": _MEDIA_TYPE}
    if message is None:
        sent["Content-Language"] = _choose_language(language, entry.messages)
        message = entry.messages[sent["Content-Language"]]
    if len(entry.messages) > 1:
        sent["Vary"] = "Accept-Language"
    if retry_after is not None:
        if not math.isfinite(retry_after) or retry_after < 0:
            raise ValueError("retry_after must be a finite number, 0 or more.")
        sent["Retry-After"] = str(math.ceil(retry_after))
    elif entry.retry == "after-delay" or status in _RETRY_AFTER_STATUSES:
        raise ValueError(f"{name} needs retry_after.")
    for header, text in (headers or {}).items():
        same = next((key for key in sent if key.lower() == header.lower()), header)
        is_added = same == "Vary" and same in sent
        sent[same] = f"{sent[same]}, {text}" if is_added else text

    for field, value in (
        (_CODE_FIELD, entry.code),
        (_REASON_FIELD, entry.reason),
        (_MESSAGE_FIELD, message),
        (_STATUS_FIELD, str(status)),
    ):
        if field is not None and value is not None:
            written = _number_of(value) if field.is_number else value
            error = _with_value(error, field.path, written)
    return ErrorResponse(status, sent, _with_value(None, _ERROR_PATH, error))


class ApiError(Exception):
    """A registered error to raise. It takes the options of error_response."""

    # region constructorOverloads
    # endregion
    def __init__(
        self,
        name: ErrorName,
        *,
        message: str | None = None,
        retry_after: float | None = None,
        status: int | None = None,
        fields: Mapping[str, object] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(name)
        self.name: ErrorName = name
        self.options: dict[str, Any] = {
            "message": message,
            "retry_after": retry_after,
            "status": status,
            "fields": fields,
            "headers": headers,
        }
        # Invalid options fail here, where the traceback shows who passed them.
        self.status: int = self.response().status

    def response(self, language: str | None = None) -> ErrorResponse:
        """Build the response for a request with this Accept-Language header."""
        return error_response(self.name, language=language, **self.options)

    def __reduce__(self) -> tuple[Any, ...]:
        """Keep the options when the error is copied or pickled."""
        return partial(type(self), self.name, **self.options), (), self.__dict__


def known_errors(body: object) -> list[KnownError]:
    """Return the registered errors in a parsed body, and skip anything else."""
    found = []
    for error in _values_at(body, _ERROR_PATH):
        messages = _texts_of(error, _MESSAGE_FIELD)
        for code in _texts_of(error, _CODE_FIELD):
            for entry in _entries_in(error, code):
                own = entry.messages[_choose_language(None, entry.messages)]
                known = KnownError(
                    name=entry.name,
                    code=entry.code,
                    reason=entry.reason,
                    message=messages[0] if messages else own,
                    retry=entry.retry,
                )
                found.append(known)
    return found


def retry_delay(
    status: int,
    headers: Mapping[str, str],
    body: object,
    attempt: int,
    *,
    first_delay: float = 1.0,
    attempts: int = MAX_ATTEMPTS,
    jitter: bool = False,
) -> float | None:
    """Return the seconds to wait before the next attempt, or None to give up.

    Args:
        status: The response's status.
        headers: The response's headers.
        body: The parsed body, or None if it is not JSON.
        attempt: The number of the attempt that just failed, from 1.
        first_delay: The seconds to wait after the first attempt. It then doubles.
        attempts: The number of attempts, including the first.
        jitter: Whether to add up to 25% at random.
    """
    if status < 400 or attempt >= attempts:
        return None
    conditions = _conditions_in(body)
    if conditions & {"never", "after-fix"}:
        return None
    delay = _retry_after_in(headers)
    if delay is None:
        if not conditions and status not in {408, 429, 500, 502, 503, 504}:
            return None
        delay = first_delay * 2.0 ** (attempt - 1)
    return delay * random.uniform(1, 1.25) if jitter else delay


def _status_of(entry: _Entry, status: int | None) -> int:
    name, allowed = str(entry.name), entry.statuses
    if status is None:
        if not allowed:
            raise ValueError(f"{name} needs a status, as the registry gives it none.")
        return allowed[0]
    if allowed and status not in allowed:
        raise ValueError(f"The status of {name} must be in {allowed}, not {status}.")
    return int(status)


def _choose_language(header: str | None, messages: Mapping[str, str]) -> str:
    weights: dict[str, float] = {}
    for item in (header or "").lower().split(","):
        match = re.fullmatch(r"([a-z0-9*-]+)(?:\s*;\s*q=(\d*\.?\d+))?", item.strip())
        if match:
            weights.setdefault(match[1], float(match[2] or 1))

    def is_accepted(tag: str) -> bool:
        # The most specific range decides, so "pt;q=0, pt-BR" accepts pt-BR.
        ranges = [one for one in weights if f"{tag.lower()}-".startswith(f"{one}-")]
        return not ranges or weights[max(ranges, key=len)] > 0

    accepted = [tag for tag in messages if is_accepted(tag)] or list(messages)
    fallback = _closest_language(DEFAULT_LANGUAGE.lower(), accepted) or accepted[0]
    for wanted in sorted(weights, key=lambda one: -weights[one]):
        if wanted == "*" or weights[wanted] == 0:
            break
        if closest := _closest_language(wanted, accepted):
            return closest
    return fallback


def _closest_language(wanted: str, tags: list[str]) -> str | None:
    primary = wanted.partition("-")[0]
    related = [tag for tag in tags if tag.lower().partition("-")[0] == primary]
    prefixes = [tag for tag in related if f"{wanted}-".startswith(f"{tag.lower()}-")]
    return max(prefixes, key=len) if prefixes else next(iter(related), None)


def _entries_in(error: object, code: str) -> list[_Entry]:
    """Return the error's known reasons, or else its code if that can stand alone."""
    keys = [(code, reason) for reason in _texts_of(error, _REASON_FIELD)]
    known = [_BY_VALUES[key] for key in keys if key in _BY_VALUES]
    return known or ([_BY_VALUES[code, None]] if (code, None) in _BY_VALUES else [])


def _conditions_in(body: object) -> set[Retry | None]:
    conditions: set[Retry | None] = set()
    for error in _values_at(body, _ERROR_PATH):
        for code in _texts_of(error, _CODE_FIELD):
            retries = [entry.retry for entry in _entries_in(error, code)]
            conditions.update(retries or [_CODE_RETRIES.get(code)])
    return conditions - {None}


def _retry_after_in(headers: Mapping[str, str]) -> float | None:
    texts = (text for name, text in headers.items() if name.lower() == "retry-after")
    text = next(texts, "").strip()
    if re.fullmatch(r"[0-9]+", text):
        return float(text) if math.isfinite(float(text)) else None
    try:
        date = parsedate_to_datetime(text)
    except (ValueError, IndexError, OverflowError):
        return None
    moment = date.replace(tzinfo=date.tzinfo or timezone.utc).timestamp()
    return max(0.0, moment - time.time())


def _texts_of(error: object, field: _Field | None) -> list[str]:
    texts = []
    for value in _values_at(error, field.path) if field else []:
        if isinstance(value, float):
            texts.append(str(value).removesuffix(".0"))
        elif isinstance(value, str | int) and not isinstance(value, bool):
            texts.append(str(value))
    return texts


def _number_of(text: str) -> int | float | str:
    if re.fullmatch(r"-?[0-9]+", text):
        return int(text)
    return float(text) if re.fullmatch(r"-?[0-9]+\.[0-9]+", text) else text


def _values_at(value: object, path: _Path) -> list[object]:
    if not path:
        return [value]
    step, rest = path[0], path[1:]
    if step is None and isinstance(value, list):
        return [found for element in value for found in _values_at(element, rest)]
    if isinstance(value, Mapping) and step in value:
        return _values_at(value[step], rest)
    return []


def _with_value(holder: object, path: _Path, value: object) -> object:
    """Return a copy of the holder with the value at the path."""
    if not path:
        return value
    step, rest = path[0], path[1:]
    if step is None:
        first, *others = holder if isinstance(holder, list) and holder else [None]
        return [_with_value(first, rest, value), *others]
    members = holder if isinstance(holder, Mapping) else {}
    return {**members, step: _with_value(members.get(step), rest, value)}


_BY_NAME: Final[dict[str, _Entry]] = {entry.name: entry for entry in _ERRORS}
_BY_VALUES: Final[dict[tuple[str, str | None], _Entry]] = {
    (entry.code, entry.reason): entry for entry in _ERRORS
}
