"""Checks of stored JSON, with errors that name the field."""

from collections.abc import Mapping
from typing import Any, NamedTuple

_NAMES = {
    str: "text",
    int: "a whole number",
    bool: "true or false",
    dict: "an object",
    list: "a list",
}
_ACCEPTED: dict[type, Any] = {dict: Mapping, list: list | tuple}


class Nullable(NamedTuple):
    form: Any


def version_of(data: Any, name: str, latest: int) -> int:
    """The version of stored data. It refuses another format, and a version after the latest."""
    if not isinstance(data, Mapping) or data.get("format") != name:
        raise ValueError(f"this is not data of the format {name!r}")
    version = data.get("version")
    if not isinstance(version, int) or version < 1:
        raise ValueError(f"the data of the format {name!r} is damaged: its version is {version!r}")
    if version > latest:
        raise ValueError(f"version {version} of {name!r} needs a newer treeavoid")
    return version


def _fault(value: Any, form: Any, place: str) -> str | None:
    if isinstance(form, Nullable):
        return None if value is None else _fault(value, form.form, place)
    kind = form if isinstance(form, type) else type(form)
    if not isinstance(value, _ACCEPTED.get(kind, kind)):
        return f"{place or 'the whole'} must be {_NAMES[kind]}, not {repr(value)[:40]}"
    parts = []
    if isinstance(form, list):
        parts = [(item, form[0], f"{place}[{i}]") for i, item in enumerate(value)]
    elif isinstance(form, dict):
        for key, inner in form.items():
            name = f"{place}.{key}" if place else key
            if key not in value:
                return f"the field {name} is missing"
            parts.append((value[key], inner, name))
    return next(filter(None, (_fault(*part) for part in parts)), None)


def require_form(data: Any, form: Any, what: str) -> None:
    """Refuses data of another form: a type, a list of one form, a dict of forms, or a Nullable."""
    if (fault := _fault(data, form, "")) is not None:
        raise ValueError(f"the data of {what} is damaged: {fault}")
