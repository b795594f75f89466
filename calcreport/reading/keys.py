"""Groups of keys, validated so that all the problems of a case are found in one pass.

An invalid value is replaced by a `Broken`, and validation continues. A rule on several keys then
runs only as far as the keys that it uses are valid.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress
from functools import cache
from types import FunctionType
from typing import Any, NoReturn, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator, model_validator

from calcreport.engine.errors import KeyPath, Problem
from calcreport.engine.hints import slip_for
from calcreport.engine.prose import listed
from calcreport.engine.trace.entries import Given
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import Reader, quoted

Problems = Iterator[tuple[str | KeyPath, str]]
"""What a rule yields: a dotted path relative to the rule's section, and the problem there."""

_Rule = TypeVar("_Rule", bound=Callable[..., Problems])


def rule(check: _Rule) -> _Rule:
    """Mark a method of a section as a check on several of its keys."""
    check.is_rule = True  # type: ignore[attr-defined]
    return check


class _Unavailable(Exception):
    """A rule used a key whose value is invalid."""


def where_whole() -> AbstractContextManager[None]:
    """For a rule: skips the rest of the `with` block if it uses a key whose value is invalid."""
    return suppress(_Unavailable)


class Broken:
    """A placeholder for an invalid value. Any use of it stops the rule that is running."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = problems

    def _unavailable(self, *_: object) -> NoReturn:
        raise _Unavailable

    __getattr__ = __getitem__ = __bool__ = __iter__ = __len__ = _unavailable
    __eq__ = __ne__ = __hash__ = __str__ = __contains__ = _unavailable


class KeyHolder:
    """Helper methods for rules, on any object whose attributes are keys of a case."""

    def either(self, *keys: str, needed: bool = False) -> Problems:
        """For a rule: the keys exclude each other, and if `needed` one must be given."""
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) > 1:
            yield given[1], f"{listed(given)} exclude each other; give only one"
        if needed and not given:
            yield (), f"give {listed(list(keys), 'or')}"

    def at(self, path: str) -> Any:
        """Returns the value at a dotted path, or None if that key or one of its parents is omitted."""
        value: Any = self
        for key in path.split(".") if path else ():
            if (value := getattr(value, key)) is None:
                break
        return value

    def needs(self, *paths: str, why: str = "") -> Problems:
        """For a rule: the key at each dotted path must be given."""
        for path in paths:
            if self.at(path) is None:
                parent, _, key = path.rpartition(".")
                section = self.at(parent)
                is_known = isinstance(section, Keys)
                text = missing(type(section), key) if is_known else "this key is missing"
                yield path, f"{text}. {why}" if why else text

    def refuses(self, *paths: str, why: str) -> Problems:
        """For a rule: none of these keys may be given."""
        return ((path, why) for path in paths if self.at(path) is not None)


class Keys(KeyHolder, BaseModel):
    """A group of keys in a case."""

    model_config = ConfigDict(
        extra="allow",  # `inspect` reports unknown keys, and suggests the nearest known one
        frozen=True,
        defer_build=True,
        json_schema_extra={"additionalProperties": False},
    )

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, data: Any) -> Any:
        if isinstance(data, cls):
            return data
        data = cls.shorthand(data)
        if not isinstance(data, Mapping):
            keys = listed(list(cls.model_fields)[:3], "or")
            raise ValueError(f"{quoted(data)} is refused. Expected a group of keys such as {keys}")
        names, tidy = _names(cls), dict[str, Any]()
        for key, value in data.items():
            name = key if key in names else names.get(key_form(key))
            if name is None:
                tidy[str(key)] = value
            elif value is not None:
                twice = names[name] in tidy
                tidy[names[name]] = (
                    Broken(Problem((), "this key is given twice")) if twice else value
                )
        for name in _required(cls):
            if name not in tidy:
                tidy[name] = Broken(Problem((), missing(cls, name)))
        return tidy

    @field_validator("*", mode="wrap")
    @classmethod
    def _replace_invalid_value(cls, value: Any, validate: Callable[[Any], Any]) -> Any:
        if type(value) is Broken:
            return value
        try:
            return validate(value)
        except ValidationError as error:
            return Broken(*problems_of(error))

    @classmethod
    def unused_keys(cls) -> Collection[str]:
        """Override to list the dotted paths of keys that are accepted, but never suggested."""
        return ()

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        """Override to accept a short form, such as a bare value, in place of the keys."""
        return data

    def whole(self) -> Self:
        """For a rule: returns the section, or stops the rule if one of its own keys is invalid."""
        if any(type(value) is Broken for value in vars(self).values()):
            raise _Unavailable
        return self


def missing(section: type[Keys], key: str) -> str:
    field = section.model_fields[key]
    reader = next((each for each in field.metadata if isinstance(each, Reader)), None)
    if reader is None:
        return "this key is missing"
    what = f" ({reader.description})" if reader.description else ""
    return f"this key is missing{what}. Expected {reader.expected}"


def problems_of(error: ValidationError) -> Iterator[Problem]:
    for detail in error.errors(include_url=False):
        message = detail["msg"].removeprefix("Value error, ")
        if detail["type"] in ("list_type", "dict_type", "tuple_type"):
            wanted = "a group of keys" if detail["type"] == "dict_type" else "a list"
            message = f"{quoted(detail['input'])} is refused. Expected {wanted}"
        elif detail["type"] in ("too_long", "too_short"):
            limits = detail["ctx"]
            most = limits.get("max_length")
            wanted = f"at most {most}" if most else f"at least {limits['min_length']}"
            message = f"this needs {wanted} items, but has {limits['actual_length'] or 'more'}"
            message = message.replace("has more", "has none") if not detail["input"] else message
        yield Problem(detail["loc"], message)


def inspect(
    value: Any,
    path: KeyPath,
    problems: list[Problem],
    givens: dict[KeyPath, Given],
    *,
    with_rules: bool = True,
) -> None:
    """Collects the problems and the quantities of a validated value, recursively."""
    kind: Any = type(value)
    items: Iterable[tuple[Any, Any]] = ()
    if kind is Given:
        givens[path] = value
    elif kind is Broken:
        problems += (Problem(path + problem.path, problem.message) for problem in value.problems)
    elif kind is list:
        items = enumerate(value)
    elif kind is dict:
        items = value.items()
    elif isinstance(value, Keys):
        items = vars(value).items()
        for key, extra in (value.model_extra or {}).items():
            problems.append(
                Problem((*path, key), unknown_key(key, kind, has_value=extra is not None))
            )
    for key, item in items:
        if item is not None and type(item) is not str:
            inspect(item, (*path, key), problems, givens, with_rules=with_rules)
    for check in marked_methods(kind, "is_rule") if with_rules else ():
        try:
            for place, message in check(value):
                below = tuple(place.split(".")) if isinstance(place, str) else place
                problems.append(Problem(path + below, message))
        except _Unavailable:
            continue


def field_named(section: type[Keys], key: str) -> str | None:
    """Returns the field name for any accepted spelling of a key, or None if the key is unknown."""
    names = _names(section)
    return names.get(key) or names.get(key_form(key))


def unknown_key(key: str, section: type[Keys], *, has_value: bool) -> str:
    names = _names(section)
    if (meant := slip_for(key, names)) and names[meant] not in section.unused_keys():
        return f"this key is not known. Did you mean {names[meant]}?"
    if not has_value:
        return (
            "this key is not known. If it is part of the text before it, put quotes round that text"
        )
    offered = [name for name in dict.fromkeys(names.values()) if name not in section.unused_keys()]
    return f"this key is not known. The keys here are {listed(offered)}"


@cache
def _names(section: type[Keys]) -> dict[str, str]:
    """Each accepted form of a key, with the key that it means."""
    keys = [field.alias or name for name, field in section.model_fields.items()]
    return {form: key for key in keys for form in (key, key_form(key))}


@cache
def _required(section: type[Keys]) -> list[str]:
    return [name for name, field in section.model_fields.items() if field.is_required()]


@cache
def marked_methods(kind: type, mark: str) -> list[Callable[[Any], Any]]:
    if not issubclass(kind, Keys):
        return []
    members = {name: item for base in reversed(kind.__mro__) for name, item in vars(base).items()}
    functions = (item for item in members.values() if type(item) is FunctionType)
    return [each for each in functions if hasattr(each, mark)]
