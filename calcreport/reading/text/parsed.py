"""The keys of a case as plain data, and where each was written."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from calcreport.engine.errors import KeyPath, Problem

NAMED_ITEMS = ("inputs", "tables")  # the user names their items, so letter case matters


def key_form(key: object) -> str:
    """Normalises a key or a name, so that letter case and separators do not matter."""
    return re.sub(r"[\s_\-‐‑–]+", "_", str(key).strip()).casefold()


def key_or_item(key: str | int) -> str | int:
    """A number names an item of a list, counting from 1."""
    return int(key) - 1 if isinstance(key, str) and re.fullmatch("[0-9]{1,6}", key) else key


def path_form(path: KeyPath) -> KeyPath:
    form: list[str | int] = []
    for part in map(key_or_item, path):
        is_exact = isinstance(part, int) or (form and form[-1] in NAMED_ITEMS)
        form.append(part if is_exact else key_form(part))
    return tuple(form)


class KeyOrigin(NamedTuple):
    """The place in another parsed text from which some keys were taken."""

    parsed: "Parsed"
    path: KeyPath = ()
    file: str = ""  # its file name, if it is not the case's own file


@dataclass
class Parsed:
    """Data that was parsed from text has `lines`. Data merged from several texts has `origins`."""

    data: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    # An unquoted value that a comment follows on its line, and the rest of that line.
    comments: dict[KeyPath, tuple[str, str]] = field(default_factory=dict)
    # An origin applies to its key and to all the keys below it.
    origins: Mapping[KeyPath, KeyOrigin] = field(default_factory=dict)

    def origin_of(self, path: KeyPath) -> KeyOrigin | None:
        form = path_form(path) if self.origins else ()
        for n in range(len(form), -1, -1):
            if origin := self.origins.get(form[:n]):
                return origin._replace(path=(*origin.path, *path[n:]))
        return None

    def located(self, problem: Problem, file: str) -> Problem:
        """Adds to a problem its file, and the line of its key or of the nearest parent key."""
        if not (problem.file or problem.line) and (origin := self.origin_of(problem.path)):
            return origin.parsed.located(replace(problem, path=origin.path), origin.file or file)
        path, file = path_form(problem.path), problem.file or file
        known = (self.lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.lines)
        line = problem.line or next(known, 1 if self.lines else None)
        return replace(problem, file=file, line=line if file else None)

    def every_comment(self, below: KeyPath = ()) -> Iterator[tuple[KeyPath, tuple[str, str]]]:
        """Its own comments, and those that came with the values that it took from elsewhere."""
        start, size = path_form(below), len(below)
        yield from (each for each in self.comments.items() if path_form(each[0][:size]) == start)
        for place, origin in self.origins.items():
            if place[:size] != start[: len(place)]:
                continue
            for path, comment in origin.parsed.every_comment((*origin.path, *below[len(place) :])):
                here = (*place, *path[len(origin.path) :])
                found = self.origin_of(here)
                if found and found.parsed is origin.parsed and found.path == path:
                    yield here, comment
