"""Includes keys from another file, as in `cable: {file: …}`. Keys beside `file` override them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePath, PurePosixPath
from typing import Any

from calcreport.engine.errors import CaseError, KeyPath, Problem, refuse
from calcreport.reading.key_names import KeyNames, section_at
from calcreport.reading.keys import Broken, Keys, field_named
from calcreport.reading.text.overrides import key_in, overrides_in, value_at, with_value
from calcreport.reading.text.parsed import KeyOrigin, Parsed, key_form, key_or_item
from calcreport.reading.text.source import LARGEST_CASE, Source, confined
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.reading.values.fields import FileName

# The parts of a project, and the rows of a batch, name the same few files.
_parsed = lru_cache(maxsize=256)(parse_yaml)


class Inclusion:
    """Replaces each reference to a file with the contents of that file."""

    def __init__(self, typed: Parsed, source: Source) -> None:
        self._typed, self._source = typed, source
        self._data, self._problems = typed.data, list(typed.problems)
        self._origins: dict[KeyPath, KeyOrigin] = {(): KeyOrigin(typed)}

    @property
    def parsed(self) -> Parsed:
        return Parsed(self._data, problems=self._problems, origins=self._origins)

    def read(self, place: KeyPath, keys: Mapping[str, Any]) -> tuple[str, KeyOrigin]:
        """Returns the name and the parsed contents of the file that `keys` refers to."""
        typed, reader = keys[key_in(keys, "file")], FileName()
        try:
            name = reader.read(typed or "")
            try:
                name, content = self._source.read(name, LARGEST_CASE)
            except ValueError as error:
                raise reader.refusal(name, str(error)) from None
        except ValueError as error:
            raise refuse((*place, "file"), str(error)) from None
        shown = str(PurePath(self._source.name).parent / name)
        return name, KeyOrigin(_parsed(content, shown), (), shown)

    def put(self, place: KeyPath, keys: Mapping[str, Any], data: Any, origin: KeyOrigin) -> None:
        """Inserts a file's data at `place`, then applies the keys beside `file` as overrides."""
        self._origins[place] = origin
        self._problems += origin.parsed.problems
        beside = {key: value for key, value in keys.items() if key != key_in(keys, "file")}
        for path, value, written_at in overrides_in(beside):
            typed_at = (*place, *map(key_or_item, written_at))
            try:
                data = with_value(data, path, value)
            except CaseError as error:
                problem = Problem(typed_at, error.problems[0].message)
                self._problems.append(self._typed.located(problem, self._source.name))
            else:
                self._origins[*place, *path] = KeyOrigin(self._typed, typed_at)
        self._data = with_value(self._data, place, data)

    def give_up(self, place: KeyPath, error: CaseError) -> None:
        """Records the error and marks the key as broken, so that the other keys are still validated."""
        self._problems += (self._typed.located(each, self._source.name) for each in error.problems)
        self._data = with_value(self._data, place, Broken())


def names_its_file(keys: Any) -> bool:
    return isinstance(keys, dict) and key_in(keys, "file") in keys


def with_cable_files(section: type[Keys], typed: Parsed, source: Source) -> Parsed:
    """Returns the case with each `cable: {file: …}` replaced by the keys in that file."""
    cables = list(cables_in_files(section, typed.data))
    if not cables:
        return typed
    inclusion = Inclusion(typed, source)
    for place, keys in cables:
        try:
            origin = _cable_in(inclusion.read(place, keys)[1])
        except CaseError as error:
            inclusion.give_up(place, error)
        else:
            inclusion.put(place, keys, value_at(origin.parsed.data, origin.path), origin)
    return inclusion.parsed


def cables_in_files(
    section: type[Keys], data: Any, path: KeyPath = ()
) -> Iterator[tuple[KeyPath, dict[str, Any]]]:
    for key, value in data.items() if isinstance(data, dict) else ():
        name = field_named(section, key)
        if name is None or (inner := section_at(section, name)) is None:
            continue
        if name == "cable" and names_its_file(value) and key == key_in(data, name):
            yield (*path, name), value
        for n, item in enumerate(value if isinstance(value, list) else ()):
            yield from cables_in_files(inner, item, (*path, name, n))


def named_from(folder: PurePosixPath, section: type[Keys], data: Any) -> Any:
    """Prefixes `folder` to each file name in a case, so that it is relative to the parent case."""
    if isinstance(data, list):
        return [named_from(folder, section, item) for item in data]
    keys = section.shorthand(data) if isinstance(data, str) else data
    if not (folder.parts and isinstance(keys, dict)):
        return data
    moved = dict(keys)
    for key, value in keys.items():
        if (name := field_named(section, key)) is None:
            continue
        if name == "cable" and names_its_file(value):
            file = key_in(value, "file")
            moved[key] = value | {file: _prefixed(folder, value[file])}
        elif inner := section_at(section, name):
            moved[key] = named_from(folder, inner, value)
        elif KeyNames(section, keys).names_a_file((name,)):
            moved[key] = _prefixed(folder, value)
    return moved


def _prefixed(folder: PurePosixPath, name: Any) -> Any:
    if isinstance(name, list):
        return [_prefixed(folder, each) for each in name]
    try:
        return str(folder / confined(FileName().read(name)))
    except ValueError:
        return name  # validation refuses it later, and quotes it as typed


def _cable_in(file: KeyOrigin) -> KeyOrigin:
    """Returns a cable file's keys under `cable`. The file itself may omit that top-level key."""
    parsed, place = file.parsed, ("cable",)
    keys = list(map(key_form, parsed.data)) if isinstance(parsed.data, dict) else []
    if "cable" not in keys:
        parsed = Parsed(
            {"cable": parsed.data},
            {place + path: line for path, line in parsed.lines.items()} | {place: 1},
            [replace(problem, path=place + problem.path) for problem in parsed.problems],
            {place + path: comment for path, comment in parsed.comments.items()},
        )
    cable = parsed.data[key_in(parsed.data, "cable")]
    if len(parsed.data) > 1 or not isinstance(cable, dict):
        message = "a cable's file holds the keys of one cable, bare or under cable:, and no others"
        problem = Problem((), message)
    elif names_its_file(cable):
        problem = Problem((*place, "file"), "a cable's file cannot name another")
    else:
        return KeyOrigin(parsed, place, file.file)
    raise CaseError([parsed.located(problem, file.file)])
