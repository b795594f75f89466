"""Each part of a project as the keys of a case: its own, its file's, and the common ones."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from calcreport.case.changes import names_in
from calcreport.case.loading import method_named
from calcreport.case.registry import load_method
from calcreport.engine.errors import CaseError, KeyPath, Problem
from calcreport.project.common import Sharing
from calcreport.project.keys import MOST_PARTS, NAME
from calcreport.project.problems import ProjectProblems
from calcreport.reading.included import (
    Inclusion,
    named_from,
    names_its_file,
    with_cable_files,
)
from calcreport.reading.key_names import KeyNames, NotAKey
from calcreport.reading.keys import Keys
from calcreport.reading.text.overrides import CABLE_FILE, key_in, value_at
from calcreport.reading.text.parsed import KeyOrigin, Parsed, key_form, path_form
from calcreport.reading.text.source import Source
from calcreport.version import FORMAT

_OF_THE_NOTE = ("document", "report", "style")
_FIGURES = ("report", "significant_figures")  # to which a part's `solve` is rounded


@dataclass(frozen=True)
class AssembledPart:
    """The origins of `typed` lead to the project's keys, and from those to the files."""

    index: int
    name: str
    method: str
    section: type[Keys]
    sharing: Sharing
    typed: Parsed
    opened: Parsed  # with what its cables' files hold

    @cached_property
    def names(self) -> KeyNames:
        return names_in(self.section, self.opened.data)

    @cached_property
    def solved(self) -> list[KeyPath]:
        """The keys that its own `solve` replaces."""
        name = value_at(self.typed.data, ("solve", "input"))
        with suppress(NotAKey):  # which is reported when the part is solved
            return self.names.paths(name) if isinstance(name, str) else []
        return []

    def value_at(self, path: KeyPath) -> Any:
        return value_at((self.typed if path[-2:] == CABLE_FILE else self.opened).data, path)

    def common_key(self, path: KeyPath) -> KeyPath | None:
        """The key of `common` that it takes one of its own keys from."""
        for n in range(len(path), 0, -1):
            if shared := self.sharing.taken.get(path[:n]):
                return (*shared, *path[n:])
        return None


class PartReader:
    """`parts` has None for one that cannot be read. `opened` is the project with its parts' files."""

    def __init__(self, source: Source, typed: Parsed, problems: ProjectProblems) -> None:
        self._source, self._typed, self._problems = source, typed, problems
        common, listed = (value_at(typed.data, (key,)) for key in ("common", "parts"))
        self.common: dict[str, Any] = common if isinstance(common, dict) else {}
        self._listed = listed if isinstance(listed, list) and len(listed) <= MOST_PARTS else []
        self._files: dict[int, str] = {}  # as their problems name them
        inclusion = Inclusion(typed, source)
        for n, keys in enumerate(self._listed):
            if self._is_in_a_file(keys):
                self._include(inclusion, n, keys)
        self.opened = inclusion.parsed
        self.titles = [self._title(n) for n in range(len(self._listed))]
        self._report(self.opened.problems)
        self.parts = [self._part(n) for n in range(len(self._listed))]

    def _is_in_a_file(self, keys: Any) -> bool:
        """A plug-in may have an input called file."""
        if not names_its_file(keys):
            return False
        method = self._method(keys, [])
        return method is None or "file" not in load_method(method).case.model_fields

    def _method(self, keys: dict[str, Any], problems: list[Problem]) -> str | None:
        method = value_at(keys, ("method",)) or value_at(self.common, ("method",))
        version = value_at(keys, ("calcreport",))
        return method_named({"calcreport": version, "method": method}, problems)

    def _include(self, inclusion: Inclusion, n: int, keys: dict[str, Any]) -> None:
        try:
            name, origin = inclusion.read(("parts", n), keys)
            self._files[n], data = origin.file, origin.parsed.data
            if not isinstance(data, dict):
                raise CaseError([Problem((), "this is not a case", origin.file, 1)])
        except CaseError as error:
            self._files[n] = error.problems[0].file
            inclusion.give_up(("parts", n), error)
            return
        figures = value_at(data, _FIGURES)
        data = {key: value for key, value in data.items() if key_form(key) not in _OF_THE_NOTE}
        data |= {_FIGURES[0]: {_FIGURES[1]: figures}} if figures else {}
        if method := self._method(data | keys, []):
            data = named_from(PurePosixPath(name).parent, load_method(method).case, data)
        inclusion.put(("parts", n), keys, data, origin)

    def _title(self, n: int) -> str:
        keys, typed = value_at(self.opened.data, ("parts", n)), self._listed[n]
        file = value_at(typed, ("file",)) if n in self._files else None
        stem = PurePosixPath(file.replace("\\", "/")).stem if isinstance(file, str) else None
        for text in (value_at(typed, ("name",)), value_at(keys, ("title",)), stem):
            with suppress(ValueError):  # which is reported where the key is judged
                if title := NAME.read(text):
                    return title
        return f"Part {n + 1}"

    def _report(self, problems: list[Problem]) -> None:
        """Problems in the text, and in the names of the parts."""
        for problem in problems:
            if problem.file in ("", self._source.name):
                place = path_form(problem.path[:2])
                owners = [t for n, t in enumerate(self.titles) if place == ("parts", n)]
            else:
                owners = [self.titles[n] for n, file in self._files.items() if file == problem.file]
            for part in owners or [""]:
                self._problems.add(problem, self._typed, part)
        forms = list(map(key_form, self.titles))
        for n, title in enumerate(self.titles):
            if forms[n] in forms[:n]:
                message = f"two parts are named '{title}'; give each a name of its own"
                self._problems.add(Problem(("parts", n, "name"), message), self._typed)

    def _part(self, n: int) -> AssembledPart | None:
        own, title = value_at(self.opened.data, ("parts", n)), self.titles[n]
        if not isinstance(own, dict):
            return None
        origins: dict[KeyPath, KeyOrigin] = {(): KeyOrigin(self.opened, ("parts", n))}
        problems = list(self._misplaced(n))
        method = self._method(own, problems)
        if method and load_method(method).load:
            problems.append(
                Problem(("method",), "a project cannot hold a project; list its parts here")
            )
        if method is None or load_method(method).load:
            if value_at(own, ("method",)) is None and value_at(self.common, ("method",)):
                origins["method",] = KeyOrigin(self.opened, ("common", "method"))
            self._add(problems, Parsed(own, origins=origins), title)
            return None
        section, dropped = load_method(method).case, {"name", *(each.path[0] for each in problems)}
        own = {key: value for key, value in own.items() if key_form(key) not in dropped}
        own.setdefault(key_in(own, "calcreport"), str(FORMAT))
        sharing = Sharing(section, own, self.common)
        for place, shared in (sharing.groups | sharing.taken).items():
            origins[path_form(place)] = KeyOrigin(self.opened, ("common", *shared))
        typed = Parsed(sharing.data, origins=origins)
        self._add([*problems, *sharing.problems()], typed, title)
        opened = with_cable_files(section, typed, self._source)
        return AssembledPart(n, title, method, section, sharing, typed, opened)

    def _misplaced(self, n: int) -> Iterator[Problem]:
        for key in _OF_THE_NOTE:
            if value_at(self._listed[n], (key,)) is not None:
                yield Problem((key,), "this is for the whole note; give it at the top level")

    def _add(self, problems: list[Problem], among: Parsed, part: str) -> None:
        for problem in problems:
            self._problems.add(problem, among, part)
