# region header
# The fixed part of a generated Python module. ../python.ts replaces the regions, whose
# sample declarations let the tools check the rest, and the names imported from typing.
#
# warnings.deprecated needs Python 3.13, so the decorator comes from typing_extensions,
# which type checkers know even if it is not installed.
# endregion
"""The API's known errors: build them in a server, and read them in a client."""

from __future__ import annotations

import json
import math
import random
import re
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import timezone
from decimal import Decimal
from email.utils import parsedate_to_datetime
from functools import partial
from typing import TYPE_CHECKING, Any, Final, Literal, TypeAlias, TypeGuard, overload

# region deprecated
# pyright: reportMissingModuleSource=false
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
    values: Mapping[str, object] = field(default_factory=dict[str, object], hash=False)
    """The entry's fields that the body has with the right type."""


@dataclass(frozen=True)
class _Type:
    kind: Literal[
        "any", "string", "integer", "number", "boolean", "array", "map", "object"
    ]
    choices: list[object] | None = None
    items: _Type | None = None
    members: tuple[_Value, ...] = ()
    is_nullable: bool = False


@dataclass(frozen=True)
class _Value:
    """A field, a parameter, or a member of an object."""

    name: str
    type: _Type
    is_optional: bool = False
    is_parameter: bool = False
    is_constant: bool = False


@dataclass(frozen=True)
class _Placeholder:
    name: str


_Message: TypeAlias = str | list[str | _Placeholder]


@dataclass(frozen=True)
class _Entry:
    name: ErrorName
    code: Code
    reason: Reason | None
    statuses: list[int]
    retry: Retry | None
    messages: dict[str, _Message]
    """The texts for the message field, which may be the entry's titles."""
    details: dict[str, _Message] | None = None
    """The texts for the detail field, or None if the entry does not use it."""
    docs: str | None = None
    values: tuple[_Value, ...] = ()


@dataclass(frozen=True)
class _Field:
    path: _Path
    is_number: bool = False


# region declarations
Code: TypeAlias = Literal["NOT_FOUND"]
Reason: TypeAlias = Literal["NO_INVOICE", "NO_BILL"]
ErrorName: TypeAlias = Literal["NOT_FOUND", "NO_INVOICE", "NO_BILL"]
AnyKnownError: TypeAlias = KnownError
DEFAULT_LANGUAGE: Final = "en"
MAX_ATTEMPTS: Final = 4
_MEDIA_TYPE: Final = "application/json"
_ERROR_PATH: Final[_Path] = ()
_CODE_FIELD: Final[_Field] = _Field(("code",))
_REASON_FIELD: Final[_Field | None] = None
_MESSAGE_FIELD: Final[_Field | None] = None
_STATUS_FIELD: Final[_Field | None] = None
_DETAIL_FIELD: Final[_Field | None] = None
_DOCS_FIELD: Final[_Field | None] = None
_VALUES_PATH: Final[_Path] = ()
_CONSTANTS: Final[dict[_Path, object]] = {}
_REQUIRED_FIELDS: Final[list[str]] = []
_STATUS_FIELDS: Final[dict[int, list[str]]] = {}
_RETRY_AFTER_STATUSES: Final[list[int]] = [429]
_CODE_RETRIES: Final[dict[str, Retry]] = {}
_ERRORS: Final[list[_Entry]] = []
_UNION_PATH: Final[_Path] = ()
_OPENAPI_RESPONSES: Final[dict[str, str]] = {}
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
    values: Mapping[str, object] | None = None,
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
        values: The entry's parameters and fields.
        language: The request's Accept-Language header.
        message: A message to send instead of the registry's. It is not filled.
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
    values = _checked_values(entry, values or {})
    error: object = dict(fields or {})
    for one in entry.values:
        if one.name in values and not one.is_parameter:
            error = _with_value(error, (*_VALUES_PATH, one.name), values[one.name])
    for path, constant in _CONSTANTS.items():
        error = _with_value(error, path, deepcopy(constant))

    sent = {"Content-Type": _MEDIA_TYPE}

    def translated(texts: Mapping[str, _Message]) -> str:
        tag = _choose_language(language, texts)
        # A caller's message is in an unknown language.
        if message is None:
            sent["Content-Language"] = tag
        if len(texts) > 1:
            sent["Vary"] = "Accept-Language"
        return _filled(texts[tag], values)

    if entry.details is None:
        main = translated(entry.messages) if message is None else message
        detail = None
    else:
        main = translated(entry.messages)
        is_own = message is None and entry.details
        detail = translated(entry.details) if is_own else message
    if retry_after is not None:
        if not math.isfinite(retry_after) or retry_after < 0:
            raise ValueError("retry_after must be a finite number, 0 or more.")
        sent["Retry-After"] = str(math.ceil(retry_after))
    elif entry.retry == "after-delay" or status in _RETRY_AFTER_STATUSES:
        raise ValueError(f"{name} needs retry_after.")
    for header, text in (headers or {}).items():
        same = next((key for key in sent if key.lower() == header.lower()), header)
        is_added = same == "Vary" and same in sent
        sent[same] = _merged_vary(sent[same], text) if is_added else text

    for place, value in (
        (_DOCS_FIELD, entry.docs),
        (_CODE_FIELD, entry.code),
        (_REASON_FIELD, entry.reason),
        (_MESSAGE_FIELD, main),
        (_DETAIL_FIELD, detail),
        (_STATUS_FIELD, str(status)),
    ):
        if place is not None and value is not None:
            written = _number_of(value) if place.is_number else value
            error = _with_value(error, place.path, written)
    for key in [*_REQUIRED_FIELDS, *_STATUS_FIELDS.get(status, [])]:
        if not _values_at(error, (key,)):
            raise ValueError(f"{name} needs {key!r} in fields.")
    return ErrorResponse(status, sent, _with_value(None, _ERROR_PATH, error))


class ApiError(Exception):
    """A registered error to raise. It takes the options of error_response."""

    # region constructorOverloads
    # endregion
    def __init__(
        self,
        name: ErrorName,
        *,
        values: Mapping[str, object] | None = None,
        message: str | None = None,
        retry_after: float | None = None,
        status: int | None = None,
        fields: Mapping[str, object] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(name)
        self.name: ErrorName = name
        self.options: dict[str, Any] = {
            "values": values,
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
        # The constructor's signature has already matched the values with the name.
        build: Callable[..., ErrorResponse] = error_response
        return build(self.name, language=language, **self.options)

    def __reduce__(self) -> tuple[Any, ...]:
        """Keep the options when the error is copied or pickled."""
        create: Callable[..., ApiError] = type(self)
        return partial(create, self.name, **self.options), (), self.__dict__


def known_errors(body: object) -> list[AnyKnownError]:
    """Return the registered errors in a parsed body, and skip anything else."""
    found: list[Any] = []
    for error in _values_at(body, _ERROR_PATH):
        messages = _texts_of(error, _MESSAGE_FIELD)
        for code in _texts_of(error, _CODE_FIELD):
            for entry in _entries_in(error, code):
                values = _fields_in(error, entry)
                own = entry.messages[_choose_language(None, entry.messages)]
                known = KnownError(
                    name=entry.name,
                    code=entry.code,
                    reason=entry.reason,
                    message=messages[0] if messages else _filled(own, values),
                    retry=entry.retry,
                    values=values,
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
    method: str | None = None,
    idempotent: bool = False,
    max_delay: float | None = None,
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
        method: The request's method. A POST or PATCH is retried only after a 408
            or 429, which show that it was not processed.
        idempotent: Whether a POST or PATCH is safe to repeat after any status.
        max_delay: The longest wait in seconds. A longer delay means no retry.
    """
    if status < 400 or attempt >= attempts:
        return None
    is_safe = idempotent or (method or "").upper() not in {"POST", "PATCH"}
    if not is_safe and status not in {408, 429}:
        return None
    conditions = _conditions_in(body)
    if conditions & {"never", "after-fix"}:
        return None
    delay = _retry_after_in(headers)
    if delay is None:
        if not conditions and status not in {408, 429, 500, 502, 503, 504}:
            return None
        delay = first_delay * 2.0 ** (attempt - 1)
    longest = math.inf if max_delay is None else max_delay
    if delay > longest:
        return None
    return min(delay * random.uniform(1, 1.25), longest) if jitter else delay


def openapi_responses(
    *errors: ErrorName | tuple[ErrorName, int],
) -> dict[int | str, dict[str, Any]]:
    """Return the OpenAPI responses of a route's errors, by status.

    Args:
        errors: Each is a name and a status, or only a name for its first status.

    Raises:
        ValueError: A name is unknown, or a status is missing or invalid.
    """
    by_status: dict[int, dict[str, dict[str, Any]]] = {}
    for error in errors:
        name, wanted = _name_and_status(error)
        entry = _BY_NAME.get(name)
        if entry is None:
            raise ValueError(f"{name!r} is not a registered error.")
        status = _status_of(entry, wanted)
        if not 400 <= status <= 599:
            raise ValueError(f"The status of {name} must be from 400 to 599.")
        responses = json.loads(_OPENAPI_RESPONSES[name])
        response = responses.get(str(status)) or responses["default"]
        by_status.setdefault(status, {})[name] = response
    return {status: _merged_response(by_status[status]) for status in sorted(by_status)}


def _name_and_status(error: str | tuple[str, int]) -> tuple[str, int | None]:
    return (error, None) if isinstance(error, str) else error


def _merged_response(by_name: Mapping[str, dict[str, Any]]) -> dict[str, Any]:
    """Make one response of those that several errors have under one status."""
    responses = list(by_name.values())
    if len(responses) == 1:
        return responses[0]

    media = [response["content"][_MEDIA_TYPE] for response in responses]
    entries = [_BY_NAME[name] for name in by_name]
    # The schema of a code also accepts that code with a reason, and oneOf rejects a
    # body that matches two.
    codes = {entry.code for entry in entries if entry.reason is None}
    overlaps = any(one.reason is not None and one.code in codes for one in entries)
    schemas = [_values_at(one["schema"], _UNION_PATH)[0] for one in media]
    union = {"anyOf" if overlaps else "oneOf": schemas}
    content = {"schema": _with_value(media[0]["schema"], _UNION_PATH, union)}
    examples = [item for one in media for item in one.get("examples", {}).items()]
    if examples:
        content["examples"] = dict(examples)

    descriptions = dict.fromkeys(response["description"] for response in responses)
    merged: dict[str, Any] = {"description": "\n\n".join(descriptions)}
    for response in responses:
        for name, header in response.get("headers", {}).items():
            if not all(_values_at(r, ("headers", name, "required")) for r in responses):
                header.pop("required", None)
            merged.setdefault("headers", {})[name] = header
    return {**merged, "content": {_MEDIA_TYPE: content}}


def _status_of(entry: _Entry, status: int | None) -> int:
    name, allowed = str(entry.name), entry.statuses
    if status is None:
        if not allowed:
            raise ValueError(f"{name} needs a status, as the registry gives it none.")
        return allowed[0]
    if allowed and status not in allowed:
        raise ValueError(f"The status of {name} must be in {allowed}, not {status}.")
    return int(status)


def _checked_values(entry: _Entry, given: Mapping[str, object]) -> dict[str, object]:
    """Return a copy of the caller's values, with the entry's constants."""
    values: dict[str, object] = {}
    for one in entry.values:
        if one.is_constant and one.type.choices:
            values[one.name] = deepcopy(one.type.choices[0])
        elif one.name in given:
            try:
                values[one.name] = _converted(given[one.name], one.type)
            except TypeError:
                if given[one.name] is not None or not one.is_optional:
                    problem = f"The value {one.name!r} of {entry.name} is not valid."
                    raise ValueError(problem) from None
        elif not one.is_optional:
            raise ValueError(f"{entry.name} needs {one.name!r} in values.")
    return values


def _fields_in(error: object, entry: _Entry) -> dict[str, object]:
    values: dict[str, object] = {}
    for holder in _holders_in(error, _VALUES_PATH, entry.reason):
        for one in entry.values:
            if one.name in holder and not one.is_parameter:
                with suppress(TypeError):
                    values.setdefault(one.name, _converted(holder[one.name], one.type))
    return values


def _holders_in(
    error: object, path: _Path, reason: str | None
) -> list[Mapping[object, object]]:
    """Return the objects at the path that can hold the fields of this reason."""
    parents = [error]
    if _REASON_FIELD and reason is not None and None in path:
        # In a list such as details[], each element has the fields of its own reason.
        end = path.index(None) + 1
        if _REASON_FIELD.path[:end] == path[:end]:
            place = _Field(_REASON_FIELD.path[end:])
            elements, path = _values_at(error, path[:end]), path[end:]
            parents = [one for one in elements if reason in _texts_of(one, place)]
    found = [holder for parent in parents for holder in _values_at(parent, path)]
    return [holder for holder in found if _is_mapping(holder)]


def _converted(value: object, wanted: _Type) -> object:
    """Return a copy of the value, or raise TypeError if it has another type."""
    if value is None and wanted.is_nullable:
        return None
    if wanted.choices is not None and value not in wanted.choices:
        raise TypeError
    match wanted.kind, value:
        case ("any", _) | ("string", str()) | ("boolean", bool()):
            return value
        case "integer" | "number", int(number) if not isinstance(value, bool):
            return number
        case "integer", float(number) if number.is_integer():
            return int(number)
        case "number", float(number) if math.isfinite(number):
            return number
        case "array", _ if _is_list(value) and wanted.items:
            return [_converted(item, wanted.items) for item in value]
        case "map", _ if _is_mapping(value) and wanted.items:
            return {key: _converted(item, wanted.items) for key, item in value.items()}
        case "object", _ if _is_mapping(value):
            members = dict(value)
            for one in wanted.members:
                if one.name in members:
                    members[one.name] = _converted(members[one.name], one.type)
                elif not one.is_optional:
                    raise TypeError
            return members
        case _:
            raise TypeError


def _filled(message: _Message, values: Mapping[str, object]) -> str:
    if isinstance(message, str):
        return message
    return "".join(
        part if isinstance(part, str) else _shown(values.get(part.name))
        for part in message
    )


def _shown(value: object) -> str:
    """Return a value as it appears in a message."""
    if value is None or isinstance(value, str):
        return value or ""
    return ", ".join(map(_shown, value)) if _is_list(value) else _json_of(value)


def _json_of(value: object) -> str:
    """Return compact JSON with numbers as JavaScript writes them: 30, not 30.0."""
    if _is_list(value):
        return "[" + ",".join(map(_json_of, value)) + "]"
    if _is_mapping(value):
        members = (f"{_json_of(key)}:{_json_of(item)}" for key, item in value.items())
        return "{" + ",".join(members) + "}"
    if isinstance(value, float):
        is_plain = not value or 1e-6 <= abs(value) < 1e21
        number = Decimal(str(value + 0.0))
        return format(number, "f" if is_plain else "e").removesuffix(".0")
    return json.dumps(value, ensure_ascii=False, default=str)


def _merged_vary(own: str, given: str) -> str:
    names = {name.strip().lower() for name in given.split(",")}
    if names & {"*", own.lower()}:
        return given
    return f"{given}, {own}" if given.strip() else own


def _choose_language(header: str | None, messages: Mapping[str, object]) -> str:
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
            entries = _entries_in(error, code)
            conditions.update(entry.retry for entry in entries)
            if not entries:
                conditions.add(_CODE_RETRIES.get(code))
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


def _texts_of(error: object, place: _Field | None) -> list[str]:
    texts: list[str] = []
    for value in _values_at(error, place.path) if place else []:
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
    if step is None and _is_list(value):
        return [found for element in value for found in _values_at(element, rest)]
    if _is_mapping(value) and step in value:
        return _values_at(value[step], rest)
    return []


def _with_value(holder: object, path: _Path, value: object) -> object:
    """Return a copy of the holder with the value at the path."""
    if not path:
        return value
    step, rest = path[0], path[1:]
    if step is None:
        first, *others = holder if _is_list(holder) and holder else [None]
        return [_with_value(first, rest, value), *others]
    members: Mapping[object, object] = holder if _is_mapping(holder) else {}
    return {**members, step: _with_value(members.get(step), rest, value)}


def _is_list(value: object) -> TypeGuard[Sequence[object]]:
    return isinstance(value, list | tuple)


def _is_mapping(value: object) -> TypeGuard[Mapping[object, object]]:
    return isinstance(value, Mapping)


_BY_NAME: Final[dict[str, _Entry]] = {entry.name: entry for entry in _ERRORS}
_BY_VALUES: Final[dict[tuple[str, str | None], _Entry]] = {
    (entry.code, entry.reason): entry for entry in _ERRORS
}
